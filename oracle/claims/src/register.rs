//! The one place where a calculus lists its machines and translations.

/// Declares the struct of a calculus, with a field for each part that a mutant can replace.
///
/// A part gives its correct value and its mutants. It may go on to give the rule sets whose coverage
/// is reported, and the machines that `run` offers:
///
/// ```text
/// cek: dyn cek::Rules = cek::Paper {
///     mutants: cek::mutants::ALL,
///     rules: [cek::Rule::set()],
///     machines: [Machine::new("cek", "closures and a stack", Self::run_cek)],
/// },
/// ```
///
/// Each machine is written `Machine::new(..)`, which `.only_if(..)` may follow.
///
/// The struct gets `Default`, and the three lists that `Calculus` asks for, each in the order of
/// the parts: `REGISTERED_MACHINES`, `registered_rule_sets()` and `registered_mutants()`.
macro_rules! register {
    (
        $(#[$meta:meta])*
        pub struct $calculus:ident $(<const $variant:ident: bool>)? {
            $($part:ident: $ty:ty = $correct:path {
                mutants: $mutants:expr,
                $(rules: [$($rules:expr),+ $(,)?],)?
                $(machines: [$(
                    Machine::new($($argument:expr),+ $(,)?) $(.only_if($applies:expr $(,)?))?
                ),+ $(,)?],)?
            },)+
        }
    ) => {
        $(#[$meta])*
        #[derive(Clone)]
        pub struct $calculus $(<const $variant: bool>)? {
            $($part: &'static $ty,)+
        }

        impl $(<const $variant: bool>)? Default for $calculus $(<$variant>)? {
            fn default() -> Self {
                Self { $($part: &$correct,)+ }
            }
        }

        impl $(<const $variant: bool>)? $calculus $(<$variant>)? {
            // A method coerces to the runner of a machine only once the calculus is named.
            const REGISTERED_MACHINES: &'static [$crate::Machine<Self>] = &[$($($(
                $crate::Machine::<Self>::new($($argument),+) $(.only_if($applies))?,
            )+)?)+];

            fn registered_rule_sets() -> Vec<&'static semoracle_machines::RuleSet> {
                vec![$($($($rules,)+)?)+]
            }

            fn registered_mutants() -> Vec<$crate::Mutant<Self>> {
                let mut mutants = Vec::new();
                $(mutants.extend($crate::Mutant::each($mutants, |all: &mut Self, planted| {
                    all.$part = planted;
                }));)+
                mutants
            }
        }
    };
}

pub(crate) use register;
