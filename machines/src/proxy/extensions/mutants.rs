//! Planted bugs in the extensions. Each replaces one piece of a module's source.

use super::Extension::*;
use super::Library;
use crate::Variant;

macro_rules! edit {
    ($name:literal, $about:literal, $extension:ident: $old:literal => $new:literal) => {{
        static LIBRARY: Library = Library::edited($extension, $old, $new);
        Variant { name: $name, about: $about, rules: &LIBRARY }
    }};
}

pub static ALL: &[Variant<Library>] = &[
    edit!("identity-swaps-operands", "the right trap puts its target on the left",
        Identity: "binaryOps[op] other target()" => "binaryOps[op] target() other"),
    edit!("delay-forgets-result", "a thunk runs each time that it is needed",
        Delay: "cell.isReady := true" => "unit"),
    edit!("delay-is-eager", "a thunk runs at once",
        Delay: "{isReady: false}" => "{isReady: true, value: thunk()}"),
    edit!("contracts-skip-domain", "a function contract does not check arguments",
        Contracts: "f (Domain argument)" => "f argument"),
    edit!("contracts-map-skips-writes", "a map contract does not check what is stored",
        Contracts: ":= Range value" => ":= value"),
    edit!("contracts-record-skips-reads", "a record contract does not check what is read",
        Contracts: "fields[index] x[index]" => "x[index]"),
    edit!("taint-lost-on-the-right", "a tainted right operand gives a clean result",
        Taint: "taint (binaryOps[op] other x)" => "binaryOps[op] other x"),
    edit!("taint-lost-in-index", "a tainted index gives a clean result",
        Taint: "taint record[x]" => "record[x]"),
    edit!("complex-square-of-i-is-one", "a product adds the imaginary parts",
        Complex: "a * c - b * d" => "a * c + b * d"),
    edit!("complex-real-factor-skips-img", "a real factor scales only the real part",
        Complex: "(b * c)," => "b,"),
    edit!("membranes-result-is-raw", "the result of a call crosses unwrapped",
        Membranes: "out (x (back argument))" => "x (back argument)"),
    edit!("membranes-forget-identity", "a record gets a new proxy each time that it crosses",
        Membranes: "proxies[side][x] || " => ""),
    edit!("membranes-wrap-twice", "a proxy that goes home is wrapped again",
        Membranes: "origin && origin.side != side" => "false"),
    edit!("membranes-test-outlives-revocation", "a revoked proxy can still be tested",
        Membranes: "λ. standIn(); if" => "λ. if"),
    edit!("units-add-anything", "a sum does not compare units",
        Units: "assert !quotient;" => ""),
    edit!("units-keep-exponent-zero", "units that cancel stay in the list",
        Units: "if exponent = 0 then rest else " => ""),
    edit!("symbolic-not-is-ignored", "the negation of a condition is that condition",
        Symbolic: "truth condition !isPositive" => "truth condition isPositive"),
    edit!("symbolic-swaps-operands", "a constant on the left is taken for the right operand",
        Symbolic: "operate op other self" => "operate op self other"),
];
