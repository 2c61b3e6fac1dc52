use std::fmt;
use std::process::ExitCode;

use semoracle::{
    Calculus, Case, Choices, Claim, Lab, Lexicon, List, Machine, Meter, Mutant, Name, Outcome,
    Parsed, Parser, RuleName, RuleSet, Run, Suite, TokenKind, deep, rules,
};

#[derive(Clone, Copy)]
enum Node<'a> {
    Number(u8),
    Var(Name),
    Add(Term<'a>, Term<'a>),
    Let(Name, Term<'a>, Term<'a>),
}

type Term<'a> = &'a Node<'a>;

impl fmt::Display for Node<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        deep(|| match self {
            Node::Number(n) => write!(f, "{n}"),
            Node::Var(x) => write!(f, "{x}"),
            Node::Add(left, right) => write!(f, "({left} + {right})"),
            Node::Let(x, bound, body) => write!(f, "let {x} = {bound} in {body}"),
        })
    }
}

struct ClosedTerms;

impl Case for ClosedTerms {
    type Of<'a> = Term<'a>;
    const LEXICON: Lexicon = Lexicon::new(&["(", "+", ")", "let", "=", "in"]);

    fn parse<'a>(parser: &mut Parser<'a, '_>) -> Parsed<Term<'a>> {
        let node = parser.phrase("term", parse_node)?;
        Ok(parser.lab.alloc(node))
    }

    fn size(term: &Term<'_>) -> usize {
        match term {
            Node::Number(_) | Node::Var(_) => 1,
            Node::Add(a, b) | Node::Let(_, a, b) => deep(|| 1 + Self::size(a) + Self::size(b)),
        }
    }
}

fn parse_node<'a>(parser: &mut Parser<'a, '_>) -> Parsed<Node<'a>> {
    if parser.peek() == TokenKind::Number {
        Ok(Node::Number(parser.number("a number")?))
    } else if parser.eat("(") {
        let left = ClosedTerms::parse(parser)?;
        parser.expect("+")?;
        let right = ClosedTerms::parse(parser)?;
        parser.expect(")")?;
        Ok(Node::Add(left, right))
    } else if parser.eat("let") {
        let x = parser.name("a variable")?;
        parser.expect("=")?;
        let bound = ClosedTerms::parse(parser)?;
        parser.expect("in")?;
        let body = parser.binding(&[x], ClosedTerms::parse)?;
        Ok(Node::Let(x, bound, body))
    } else {
        Ok(Node::Var(parser.variable()?))
    }
}

#[derive(Clone, Copy)]
enum Form {
    Number,
    Var,
    Add,
    Let,
}

fn generate<'a>(lab: &'a Lab, choices: &mut Choices, scope: &[Name], depth: u32) -> Term<'a> {
    let var_weight = if scope.is_empty() { 0 } else { 2 };
    let weights =
        [(1, Form::Number), (var_weight, Form::Var), (depth, Form::Add), (2 * depth, Form::Let)];
    let node = match choices.weighted(&weights) {
        Form::Number => Node::Number(choices.pick(&[0, 1, 2, 3])),
        Form::Var => Node::Var(choices.pick(scope)),
        Form::Add => {
            let left = generate(lab, choices, scope, depth - 1);
            let right = generate(lab, choices, scope, depth - 1);
            Node::Add(left, right)
        }
        Form::Let => {
            let x = choices.pick(&[Name::letter('x'), Name::letter('y')]);
            let bound = generate(lab, choices, scope, depth - 1);
            let body = generate(lab, choices, &[scope, &[x]].concat(), depth - 1);
            Node::Let(x, bound, body)
        }
    };
    lab.alloc(node)
}

rules! { enum SubstitutionRule in "substitution" { Add = "add", Let = "let" } }

type Value = Result<u8, Outcome>;

trait Substitution: Sync {
    fn evaluate(&self, lab: &Lab, meter: &mut Meter<SubstitutionRule>, term: Term) -> Value {
        let (rule, value) = match *term {
            Node::Number(n) => return Ok(n),
            Node::Var(_) => return Err(Outcome::Stuck),
            Node::Add(left, right) => {
                let left = deep(|| self.evaluate(lab, meter, left))?;
                let right = deep(|| self.evaluate(lab, meter, right))?;
                (SubstitutionRule::Add, left.wrapping_add(right))
            }
            Node::Let(x, bound, body) => {
                let n = deep(|| self.evaluate(lab, meter, bound))?;
                let body = self.substitute(lab, body, x, n);
                (SubstitutionRule::Let, deep(|| self.evaluate(lab, meter, body))?)
            }
        };
        meter.fire(rule, |f| write!(f, "{term} ⇓ {value}"))?;
        Ok(value)
    }

    /// `term`, with `n` for each free `x`.
    fn substitute<'a>(&self, lab: &'a Lab, term: Term<'a>, x: Name, n: u8) -> Term<'a> {
        let inside = |part| deep(|| self.substitute(lab, part, x, n));
        lab.alloc(match *term {
            Node::Var(y) if y == x => Node::Number(n),
            Node::Number(_) | Node::Var(_) => *term,
            Node::Add(left, right) => Node::Add(inside(left), inside(right)),
            Node::Let(y, bound, body) if y == x => Node::Let(y, inside(bound), body),
            Node::Let(y, bound, body) => Node::Let(y, inside(bound), inside(body)),
        })
    }
}

struct Correct;

impl Substitution for Correct {}

rules! { enum EnvironmentRule in "environment" { Var = "var", Add = "add", Let = "let" } }

type Environment<'a> = List<'a, (Name, u8)>;

fn evaluate(lab: &Lab, meter: &mut Meter<EnvironmentRule>, env: Environment, term: Term) -> Value {
    let (rule, value) = match *term {
        Node::Number(n) => return Ok(n),
        Node::Var(x) => {
            let (_, n) = env.iter().find(|&(y, _)| y == x).ok_or(Outcome::Stuck)?;
            (EnvironmentRule::Var, n)
        }
        Node::Add(left, right) => {
            let left = deep(|| evaluate(lab, meter, env, left))?;
            let right = deep(|| evaluate(lab, meter, env, right))?;
            (EnvironmentRule::Add, left.wrapping_add(right))
        }
        Node::Let(x, bound, body) => {
            let n = deep(|| evaluate(lab, meter, env, bound))?;
            let env = env.push(lab, (x, n));
            (EnvironmentRule::Let, deep(|| evaluate(lab, meter, env, body))?)
        }
    };
    meter.fire(rule, |f| write!(f, "{term} ⇓ {value}"))?;
    Ok(value)
}

struct IgnoresShadowing;

impl Substitution for IgnoresShadowing {
    fn substitute<'a>(&self, lab: &'a Lab, term: Term<'a>, x: Name, n: u8) -> Term<'a> {
        let inside = |part| deep(|| self.substitute(lab, part, x, n));
        lab.alloc(match *term {
            Node::Var(y) if y == x => Node::Number(n),
            Node::Number(_) | Node::Var(_) => *term,
            Node::Add(left, right) => Node::Add(inside(left), inside(right)),
            Node::Let(y, bound, body) => Node::Let(y, inside(bound), inside(body)),
        })
    }
}

#[derive(Clone)]
struct Lets {
    substitution: &'static dyn Substitution,
}

impl Default for Lets {
    fn default() -> Lets {
        Lets { substitution: &Correct }
    }
}

impl Lets {
    fn by_substitution(&self, lab: &Lab, term: &Term, fuel: u64) -> Run<u8> {
        Meter::run(lab, fuel, |meter| self.substitution.evaluate(lab, meter, term))
    }

    fn by_environment(&self, lab: &Lab, term: &Term, fuel: u64) -> Run<u8> {
        Meter::run(lab, fuel, |meter| evaluate(lab, meter, List::EMPTY, term))
    }
}

impl Calculus for Lets {
    const NAME: &str = "lets";
    const ABOUT: &str = "sums of bytes, with let";
    const MACHINES: &[Machine<Self>] = &[
        Machine::<Self>::new("substitution", "let substitutes", Lets::by_substitution),
        Machine::<Self>::new("environment", "let extends an environment", Lets::by_environment),
    ];

    type Program = ClosedTerms;
    type Answer<'a> = u8;

    fn generate<'a>(lab: &'a Lab, choices: &mut Choices) -> Term<'a> {
        generate(lab, choices, &[], 4)
    }

    fn rule_sets() -> Vec<&'static RuleSet> {
        vec![SubstitutionRule::set(), EnvironmentRule::set()]
    }

    fn claims() -> Vec<Claim<Self>> {
        vec![Claim::machines_agree("lets/machines-agree", 1000).kills("capture")]
    }

    fn mutants() -> Vec<Mutant<Self>> {
        let plant = |lets: &mut Lets| lets.substitution = &IgnoresShadowing;
        vec![Mutant::new("capture", "substitution ignores shadowing", plant)]
    }
}

fn main() -> ExitCode {
    Suite::new("tutorial").with::<Lets>().main()
}

#[test]
fn the_machines_agree_and_a_bug_would_show() {
    let suite = Suite::new("tutorial").with::<Lets>();
    suite.assert(&["check", "--seed=1"]);
    suite.assert(&["mutants", "--seed=1"]);
}
