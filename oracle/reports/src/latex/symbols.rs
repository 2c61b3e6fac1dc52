//! Any text as LaTeX that shows it, and does nothing else.

const GREEK: &str = "αalpha βbeta γgamma δdelta εvarepsilon ζzeta ηeta θtheta ιiota κkappa λlambda μmu \
    νnu ξxi πpi ρrho ςvarsigma σsigma τtau υupsilon φvarphi χchi ψpsi ωomega ΓGamma ΔDelta ΘTheta \
    ΛLambda ΞXi ΠPi ΣSigma ΦPhi ΨPsi ΩOmega ϵepsilon ϑvartheta ϕphi ϖvarpi ϱvarrho µmu ΥUpsilon";

const SIGNS: &str = r"·cdot •bullet …ldots ℓell ↑uparrow →to ←leftarrow ↔leftrightarrow ↕updownarrow ↦mapsto
    ⇐Leftarrow ⇒Rightarrow ⇓Downarrow ⇝rightsquigarrow ∀forall ∃exists ∅emptyset ∈in ∉notin ∩cap
    ∪cup ≅cong ≈approx ≠neq ≡equiv ≤leq ≥geq ⊆subseteq ⊇supseteq ⊢vdash ⊥bot ×times ¬neg ∧wedge
    ∨vee ▸blacktriangleright ◀blacktriangleleft ◇lozenge ⟨langle ⟩rangle \backslash ~sim
    ⟶longrightarrow ⟵longleftarrow ⟹Longrightarrow ⟼longmapsto ⇔Leftrightarrow ↓downarrow ⇑Uparrow
    ↪hookrightarrow ↠twoheadrightarrow ⊸multimap □square ⊤top ⊨vDash ⊣dashv ⊑sqsubseteq ⊔sqcup ⊓sqcap
    ⊂subset ⊕oplus ⊗otimes ∘circ ∥parallel ∣mid ∼sim ≃simeq ≺prec ▷triangleright ◁triangleleft ⋆star
    ∗ast ∞infty ⌊lfloor ⌋rfloor ⌈lceil ⌉rceil
    ⋯cdots ⋅cdot ∙bullet ◦circ ÷div ±pm †dagger ‡ddagger ‖Vert ∖setminus ∋ni ⊃supset ⊊subsetneq
    ⊈nsubseteq ⊒sqsupseteq ⊏sqsubset ⊐sqsupset ⊎uplus ⋃bigcup ⋂bigcap ⋀bigwedge ⋁bigvee ∑sum ∏prod
    ⊖ominus ⊙odot ⊞boxplus ⊠boxtimes ⊩Vdash ⊬nvdash ⊭nvDash ≻succ ⪯preceq ⪰succeq ≼preccurlyeq
    ≽succcurlyeq ≪ll ≫gg ⩽leqslant ⩾geqslant ≲lesssim ≳gtrsim ≮nless ≰nleq ≁nsim ≢not\equiv ≐doteq
    ≜triangleq ≍asymp ⋈bowtie ⊲lhd ⊳rhd ⊴unlhd ⊵unrhd ▹triangleright ◃triangleleft ▶blacktriangleright
    △triangle ▽triangledown ■blacksquare ◊lozenge ⋄diamond ○bigcirc ●bullet ★bigstar ♯sharp ♭flat
    ✓checkmark ∂partial ∇nabla ∄nexists ⇀rightharpoonup ⇁rightharpoondown ↣rightarrowtail ↩hookleftarrow
    ↛nrightarrow ⇏nRightarrow ⇉rightrightarrows ⇛Rrightarrow ⇕Updownarrow ↗nearrow ↘searrow ↝leadsto
    ⟿leadsto ⟷longleftrightarrow ⟸Longleftarrow ⟺Longleftrightarrow ↾upharpoonright 〈langle 〉rangle
    〈langle 〉rangle ⌜ulcorner ⌝urcorner ⌞llcorner ⌟lrcorner
    {{ }} ## $$ %% && __";

const SUBSCRIPTS: &str = "₀0 ₁1 ₂2 ₃3 ₄4 ₅5 ₆6 ₇7 ₈8 ₉9 ₊+ ₋- ₌= ₍( ₎) \
    ₐa ₑe ₕh ᵢi ⱼj ₖk ₗl ₘm ₙn ₒo ₚp ᵣr ₛs ₜt ᵤu ᵥv ₓx";
const SUPERSCRIPTS: &str = r"⁰0 ¹1 ²2 ³3 ⁴4 ⁵5 ⁶6 ⁷7 ⁸8 ⁹9 ⁺+ ⁱi ʲj ᵏk ᵐm
    ⁿn ᶻz ⁻- ′\prime '\prime ″\prime\prime ⃗\to ̄-";

/// Signs that TeX has no name for.
const COMPOSED: &str = r"⟦[\![ ⟧]\!] ⟪\langle\!\langle ⟫\rangle\!\rangle ⦃\{\!| ⦄|\!\} ⦇(\!| ⦈|\!)
    ⟅\{\!\!\{ ⟆\}\!\!\} ≔:= ∷:: ⩴::= ∶: −- ⧺+\!\!+ ^\text{\char94} ⤇\mapstochar\Rightarrow
    ΑA ΒB ΕE ΖZ ΗH ΙI ΚK ΜM ΝN ΟO ΡP ΤT ΧX οo";

/// Each accent of TeX's, with the letters that have it and the same letters without it.
const ACCENTS: [(&str, &str, &str); 9] = [
    ("'", "áćéíńóśúýźÁÉÍÓÚ", "aceinosuyzAEIOU"),
    ("`", "àèìòùÀÈ", "aeiouAE"),
    ("\"", "äëïöüÿÄÖÜ", "aeiouyAOU"),
    ("^", "âêîôû", "aeiou"),
    ("~", "ãẽñõṽ", "aenov"),
    ("=", "āēīōūȳ", "aeiouy"),
    ("v", "čěňřšžČŘŠŽ", "cenrszCRSZ"),
    ("c", "çşÇ", "csC"),
    ("r", "åůÅ", "auA"),
];

const LETTERS: &str = "ßss æae œoe øo łl ÆAE ŒOE ØO ŁL";

/// The marks that combine with the letter before them.
const MATH_ACCENTS: &str = "\u{302}hat \u{303}tilde \u{304}bar \u{305}overline \u{307}dot";

/// Where an alphabet has its `A`, and the capitals that Unicode keeps elsewhere.
const ALPHABETS: [(&str, char, &str); 5] = [
    ("mathbf", '𝐀', ""),
    ("mathcal", '𝒜', "ℬB ℰE ℱF ℋH ℐI ℒL ℳM ℛR"),
    ("mathcal", '𝓐', ""),
    ("mathfrak", '𝔄', "ℭC ℌH ℑI ℜR ℨZ"),
    ("mathbb", '𝔸', "ℂC ℍH ℕN ℙP ℚQ ℝR ℤZ"),
];

/// A table lists each character, directly followed by what stands for it.
fn look_up(table: &'static str, c: char) -> Option<&'static str> {
    table.split_whitespace().find_map(|entry| entry.strip_prefix(c))
}

fn in_alphabet(c: char) -> Option<String> {
    ALPHABETS.into_iter().find_map(|(font, first, others)| {
        let index = u32::from(c).checked_sub(first.into());
        let capital = index.and_then(|index| ('A'..='Z').nth(index as usize)).map(String::from);
        let capital = capital.or_else(|| look_up(others, c).map(String::from))?;
        Some(format!("{{\\{font}{{{capital}}}}}"))
    })
}

/// A Latin letter outside ASCII, in text mode.
fn letter(c: char) -> Option<String> {
    let with_accent = ACCENTS.into_iter().find_map(|(accent, letters, bare)| {
        let (_, bare) = letters.chars().zip(bare.chars()).find(|&(letter, _)| letter == c)?;
        Some(format!("\\{accent}{{{bare}}}"))
    });
    with_accent.or_else(|| look_up(LETTERS, c).map(|name| format!("{{\\{name}}}")))
}

fn symbol(c: char) -> String {
    if let Some(name) = look_up(GREEK, c).or_else(|| look_up(SIGNS, c)) {
        // The braces keep TeX from adding its own spaces to those of the text.
        return format!("{{\\{name}}}");
    }
    if let Some(composed) = look_up(COMPOSED, c) {
        return format!("{{{composed}}}");
    }
    if let Some(letter) = in_alphabet(c).or_else(|| Some(format!("\\text{{{}}}", letter(c)?))) {
        return letter;
    }
    let script = |table, mark| look_up(table, c).map(|script| format!("{{}}{mark}{{{script}}}"));
    script(SUBSCRIPTS, '_').or_else(|| script(SUPERSCRIPTS, '^')).unwrap_or_else(|| match c {
        '"' | '“' | '”' => r"\text{\texttt{\char34}}".to_owned(),
        '`' | '‘' | '’' => r"\text{\texttt{\char13}}".to_owned(),
        '-' | '–' => r"\text{-}".to_owned(),
        _ if c.is_ascii_alphanumeric() => c.to_string(),
        _ if c.is_ascii_graphic() => format!("{{{c}}}"),
        _ => format!("\\text{{[U+{:04X}]}}", u32::from(c)),
    })
}

/// The digits after `ι` and `π` are subscripts.
pub fn math(text: &str) -> String {
    let mut is_subscript = false;
    let character = |c: char| {
        let is_lowered = is_subscript && c.is_ascii_digit();
        is_subscript = is_lowered || c == 'ι' || c == 'π';
        match c {
            _ if is_lowered => format!("{{}}_{c}"),
            _ if c.is_whitespace() => r"\gap ".to_owned(),
            _ => symbol(c),
        }
    };
    text.chars().map(character).collect()
}

pub fn prose(text: &str) -> String {
    let character = |c: char| match c {
        _ if c.is_whitespace() => " ".to_owned(),
        _ if c.is_ascii_alphanumeric() || ".,:;()/'-!?".contains(c) => c.to_string(),
        '’' => "'".to_owned(),
        '–' => "{--}".to_owned(),
        '—' => "{---}".to_owned(),
        _ => letter(c).unwrap_or_else(|| format!("${}$", symbol(c))),
    };
    // Two dollars in a row would open a display.
    text.chars().map(character).collect::<String>().replace("}$${", "}{").replace("$$", "${}$")
}

/// For text mode in a typewriter font, which has all of ASCII.
pub fn typewriter(text: &str) -> String {
    let character = |c: char| match c {
        ' ' => "\\ ".to_owned(),
        _ if c.is_ascii_punctuation() => format!("{{\\char{}}}", u32::from(c)),
        _ => format!("{{{}}}", prose(&c.to_string())),
    };
    text.chars().map(character).collect()
}

/// `word` as `set` gives it, under the combining accent that it may end in.
pub fn accented(word: &str, set: impl Fn(&str) -> String) -> String {
    let mut letters = word.chars();
    match letters.next_back().and_then(|last| look_up(MATH_ACCENTS, last)) {
        Some(accent) => format!("\\{accent}{{{}}}", set(letters.as_str())),
        None => set(word),
    }
}
