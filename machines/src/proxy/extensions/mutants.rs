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
        Identity: "infix[op] other target()" => "infix[op] target() other"),
    edit!("keys-can-be-forged", "a program's own handler is asked for the key of its proxy",
        Identity: "if name = \"geti\" then geti else " => ""),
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
        Taint: "taint (infix[op] other x)" => "infix[op] other x"),
    edit!("taint-lost-in-index", "a tainted index gives a clean result",
        Taint: "taint record[x]" => "record[x]"),
    edit!("taint-asks-the-proxy", "a proxy is tainted if a comparison with it is true",
        Taint: "key.isTainted || (" => "key.isTainted || (key.isOwn && !(!(x = key))) || ("),
    edit!("complex-is-what-has-no-kind", "a proxy that denies being a number counts as complex",
        Complex: "(keyOf z).isComplex" => "(keyOf z).isComplex || ((keyOf z).isOwn && !(isNum z))"),
    edit!("complex-square-of-i-is-one", "a product adds the imaginary parts",
        Complex: "a * c - b * d" => "a * c + b * d"),
    edit!("complex-real-factor-skips-img", "a real factor scales only the real part",
        Complex: "(b * c)," => "b,"),
    edit!("membranes-result-is-raw", "the result of a call crosses unwrapped",
        Membranes: "out (x (back argument))" => "x (back argument)"),
    edit!("membranes-forget-identity", "a record gets a new proxy each time that it crosses",
        Membranes: "proxies[side][x] || " => ""),
    edit!("membranes-wrap-twice", "a proxy that goes home is wrapped again",
        Membranes: "key.isForeign && key.side != side" => "false"),
    edit!("membranes-test-outlives-revocation", "a revoked proxy can still be tested",
        Membranes: "λ. if live x" => "λ. if x"),
    edit!("membranes-index-is-opaque", "a proxy that crosses as an index has only an identity",
        Membranes: "out (traps.geti there)" => "record[standIn]"),
    edit!("units-add-anything", "a sum does not compare units",
        Units: "assert !quotient;" => ""),
    edit!("units-keep-exponent-zero", "units that cancel stay in the list",
        Units: "if exponent = 0 then rest else " => ""),
    edit!("symbolic-not-is-ignored", "the negation of a condition is that condition",
        Symbolic: "truth condition !isPositive" => "truth condition isPositive"),
    edit!("symbolic-test-takes-one-path", "an input is always true",
        Symbolic: "test: λ. !(isFalse tree false)" => "test: λ. true"),
    edit!("symbolic-swaps-operands", "a constant on the left is taken for the right operand",
        Symbolic: "operate op x self" => "operate op self x"),
];
