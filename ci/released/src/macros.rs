//! Each form that the macros take, and what they make.

use std::fmt::Debug;

use semoracle::{Ast, Name, RuleName, ast, rules};

rules! { enum Bare in "bare" { Only = "only" } }

mod inner {
    semoracle::rules! {
        /// Attributes are passed on.
        #[derive(Default, Hash)]
        pub enum Full in "full" {
            /// Those of a rule too.
            #[default]
            Beta = "β",
            Delta = "δ",
        }
    }
}

fn declared_rules(rule: inner::Full) {
    implements!(Bare: RuleName + Clone + Copy + Debug + PartialEq + Eq);
    implements!(inner::Full: RuleName + Default + std::hash::Hash);
    match rule {
        inner::Full::Beta | inner::Full::Delta => {}
    }
}

fn trees(name: Name, tag: &str, part: Option<String>) -> [Ast; 3] {
    [ast!("unit"), ast!(tag, part,), ast!("let", name, 1, "text", ast!("unit"))]
}
