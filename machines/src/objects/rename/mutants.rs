//! Planted bugs in the renaming of locations.

use super::{Renaming, Rules};
use crate::objects::Object;
use crate::{Lab, Variant};

pub const ALL: &[Variant<dyn Rules>] = &[Variant {
    name: "rename-skips-stored-methods",
    about: "(Struct Rename) leaves the old location in the methods of the store",
    rules: &SkipsStoredMethods,
}];

struct SkipsStoredMethods;

impl Rules for SkipsStoredMethods {
    fn object<'a>(&self, _: &'a Lab, o: Object<'a>, _: Renaming) -> Object<'a> {
        o
    }
}
