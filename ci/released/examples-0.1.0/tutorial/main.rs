use std::fmt;

use semoracle::*;

#[derive(Clone, Copy)]
enum Term<'a> {
    Number(u8),
    Var(Name),
    Add(&'a Term<'a>, &'a Term<'a>),
    Let(Name, &'a Term<'a>, &'a Term<'a>),
}
use Term::*;

impl fmt::Display for Term<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        deep(|| match self {
            Number(n) => write!(f, "{n}"),
            Var(x) => write!(f, "{x}"),
            Add(a, b) => write!(f, "({a} + {b})"),
            Let(x, a, b) => write!(f, "let {x} = {a} in {b}"),
        })
    }
}

impl Case for Term<'static> {
    type Of<'a> = &'a Term<'a>;
    const LEXICON: Lexicon = Lexicon::new(&["(", "+", ")", "let", "=", "in"]);

    fn parse<'a>(p: &mut Parser<'a, '_>) -> Parsed<&'a Term<'a>> {
        let until = |p: &mut Parser<'a, '_>, end| Ok((Self::parse(p)?, p.expect(end)?).0);
        let term = p.phrase("term", |p| match p.peek() {
            TokenKind::Number => p.number("a number").map(Number),
            _ if p.eat("(") => Ok(Add(until(p, "+")?, until(p, ")")?)),
            _ if p.eat("let") => {
                let (x, ()) = (p.name("a variable")?, p.expect("=")?);
                Ok(Let(x, until(p, "in")?, p.binding(&[x], Self::parse)?))
            }
            _ => p.variable().map(Var),
        })?;
        Ok(p.lab.alloc(term))
    }

    fn size(term: &&Term<'_>) -> usize {
        let (Add(a, b) | Let(_, a, b)) = term else { return 1 };
        deep(|| 1 + Self::size(a) + Self::size(b))
    }
}

fn generate<'a>(lab: &'a Lab, choices: &mut Choices, scope: &[Name], depth: u32) -> &'a Term<'a> {
    let x = choices.pick(&[Name::letter('x'), Name::letter('y')]);
    let form = choices.weighted(&[(1, '0'), (2, 'x'), (depth, '+'), (2 * depth, '=')]);
    let mut part = |scope: &[Name]| generate(lab, choices, scope, depth - 1);
    lab.alloc(match form {
        '+' => Add(part(scope), part(scope)),
        '=' => Let(x, part(scope), part(&[scope, &[x]].concat())),
        'x' if scope.contains(&x) => Var(x),
        _ => Number(choices.pick(&[0, 1, 2, 3])),
    })
}

rules! { enum Subst in "substitution" { Add = "add", Let = "let" } }
rules! { enum Env in "environment" { Var = "var", Add = "add", Let = "let" } }

type Value = Result<u8, Outcome>;

#[derive(Clone, Default)]
struct Lets {
    ignores_shadowing: bool,
}

impl Lets {
    fn substitute<'a>(&self, lab: &'a Lab, term: &'a Term, x: Name, n: u8) -> &'a Term<'a> {
        let inside = |part| deep(|| self.substitute(lab, part, x, n));
        lab.alloc(match *term {
            Var(y) if y == x => Number(n),
            Number(_) | Var(_) => *term,
            Add(a, b) => Add(inside(a), inside(b)),
            Let(y, a, b) if y == x && !self.ignores_shadowing => Let(y, inside(a), b),
            Let(y, a, b) => Let(y, inside(a), inside(b)),
        })
    }

    fn reduce(&self, lab: &Lab, meter: &mut Meter<Subst>, term: &Term) -> Value {
        let mut premise = |part| deep(|| self.reduce(lab, meter, part));
        let (rule, n) = match *term {
            Number(n) => return Ok(n),
            Var(_) => return Err(Outcome::Stuck),
            Add(a, b) => (Subst::Add, premise(a)?.wrapping_add(premise(b)?)),
            Let(x, a, b) => {
                (Subst::Let, premise(a).and_then(|n| premise(self.substitute(lab, b, x, n)))?)
            }
        };
        meter.fire(rule, |f| write!(f, "{term} ⇓ {n}")).map(|()| n)
    }
}

fn evaluate(lab: &Lab, meter: &mut Meter<Env>, env: List<(Name, u8)>, term: &Term) -> Value {
    let mut premise = |env, part| deep(|| evaluate(lab, meter, env, part));
    let (rule, n) = match *term {
        Number(n) => return Ok(n),
        Var(x) => (Env::Var, env.iter().find(|&(y, _)| y == x).ok_or(Outcome::Stuck)?.1),
        Add(a, b) => (Env::Add, premise(env, a)?.wrapping_add(premise(env, b)?)),
        Let(x, a, b) => {
            (Env::Let, premise(env, a).and_then(|n| premise(env.push(lab, (x, n)), b))?)
        }
    };
    meter.fire(rule, |f| write!(f, "{term} ⇓ {n}")).map(|()| n)
}

impl Calculus for Lets {
    const NAME: &str = "lets";
    const ABOUT: &str = "sums of bytes, with let";
    const MACHINES: &[Machine<Self>] = &[
        Machine::new("substitution", "let substitutes", |lets, lab, &term, fuel| {
            Meter::run(lab, fuel, |meter| lets.reduce(lab, meter, term))
        }),
        Machine::new("environment", "let extends an environment", |_, lab, &term, fuel| {
            Meter::run(lab, fuel, |meter| evaluate(lab, meter, List::EMPTY, term))
        }),
    ];
    type Program = Term<'static>;
    type Answer<'a> = u8;

    fn generate<'a>(lab: &'a Lab, choices: &mut Choices) -> &'a Term<'a> {
        generate(lab, choices, &[], 4)
    }

    fn rule_sets() -> Vec<&'static RuleSet> {
        vec![Subst::set(), Env::set()]
    }

    fn claims() -> Vec<Claim<Self>> {
        vec![Claim::machines_agree("lets/machines-agree", 1000).kills("capture")]
    }

    fn mutants() -> Vec<Mutant<Self>> {
        vec![Mutant::new("capture", "no shadowing", |m: &mut Self| m.ignores_shadowing = true)]
    }
}

fn main() -> std::process::ExitCode {
    Suite::new("tutorial").with::<Lets>().main()
}

#[test]
fn the_machines_agree_and_a_bug_would_show() {
    Suite::new("tutorial").with::<Lets>().assert(&["check", "--seed=1"]);
    Suite::new("tutorial").with::<Lets>().assert(&["mutants", "--seed=1"]);
}
