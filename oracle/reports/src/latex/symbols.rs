//! Any text as LaTeX that shows it, and does nothing else.

const GREEK: &str = "αalpha βbeta γgamma δdelta εvarepsilon ζzeta ηeta θtheta ιiota κkappa λlambda μmu \
    νnu ξxi πpi ρrho ςvarsigma σsigma τtau υupsilon φvarphi χchi ψpsi ωomega ΓGamma ΔDelta ΘTheta \
    ΛLambda ΞXi ΠPi ΣSigma ΦPhi ΨPsi ΩOmega";

const SIGNS: &str = r"·cdot •bullet …ldots ℓell ↑uparrow →to ←leftarrow ↔leftrightarrow ↕updownarrow ↦mapsto
    ⇐Leftarrow ⇒Rightarrow ⇓Downarrow ⇝rightsquigarrow ∀forall ∃exists ∅emptyset ∈in ∉notin ∩cap
    ∪cup ≅cong ≈approx ≠neq ≡equiv ≤leq ≥geq ⊆subseteq ⊇supseteq ⊢vdash ⊥bot ×times ¬neg ∧wedge
    ∨vee ▸blacktriangleright ◀blacktriangleleft ◇lozenge ⟨langle ⟩rangle ℕmathbb{N} ℒmathcal{L}
    ℬmathcal{B} 𝒜mathcal{A} 𝒫mathcal{P} 𝒯mathcal{T} 𝒰mathcal{U} \backslash ~sim ^wedge
    ⟶longrightarrow ⟵longleftarrow ⟹Longrightarrow ⟼longmapsto ⇔Leftrightarrow ↓downarrow ⇑Uparrow
    ↪hookrightarrow ↠twoheadrightarrow ⊸multimap □square ⊤top ⊨vDash ⊣dashv ⊑sqsubseteq ⊔sqcup ⊓sqcap
    ⊂subset ⊕oplus ⊗otimes ∘circ ∥parallel ∣mid ∼sim ≃simeq ≺prec ▷triangleright ◁triangleleft ⋆star
    ∗ast ∞infty ⌊lfloor ⌋rfloor ⌈lceil ⌉rceil ℤmathbb{Z} 𝔹mathbb{B}
    {{ }} ## $$ %% && __";

const SUBSCRIPTS: &str = "₀0 ₁1 ₂2 ₃3 ₄4 ₅5 ₆6 ₇7 ₈8 ₉9 ₊+ ₋- ₌= ₍( ₎) \
    ₐa ₑe ₕh ᵢi ⱼj ₖk ₗl ₘm ₙn ₒo ₚp ᵣr ₛs ₜt ᵤu ᵥv ₓx";
const SUPERSCRIPTS: &str = r"⁰0 ¹1 ²2 ³3 ⁴4 ⁵5 ⁶6 ⁷7 ⁸8 ⁹9 ⁺+ ⁱi ʲj ᵏk ᵐm
    ⁿn ᶻz ⁻- ′\prime '\prime ″\prime\prime ⃗\to ̄-";

/// A table lists each character, directly followed by what stands for it.
fn look_up(table: &'static str, c: char) -> Option<&'static str> {
    table.split_whitespace().find_map(|entry| entry.strip_prefix(c))
}

fn symbol(c: char) -> String {
    if let Some(name) = look_up(GREEK, c).or_else(|| look_up(SIGNS, c)) {
        // The braces keep TeX from adding its own spaces to those of the text.
        return format!("{{\\{name}}}");
    }
    let script = |table, mark| look_up(table, c).map(|script| format!("{{}}{mark}{{{script}}}"));
    script(SUBSCRIPTS, '_').or_else(|| script(SUPERSCRIPTS, '^')).unwrap_or_else(|| match c {
        '⟦' => r"{[\![}".to_owned(),
        '⟧' => r"{]\!]}".to_owned(),
        '"' | '“' | '”' => r"\text{\texttt{\char34}}".to_owned(),
        '`' | '‘' | '’' => r"\text{\texttt{\char13}}".to_owned(),
        '-' | '–' | '−' => r"\text{-}".to_owned(),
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
        _ => format!("${}$", symbol(c)),
    };
    // Two dollars in a row would open a display.
    text.chars().map(character).collect::<String>().replace("}$${", "}{").replace("$$", "${}$")
}
