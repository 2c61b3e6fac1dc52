use arbitrary::{Arbitrary, Result, Unstructured};

use super::Sample;
use crate::{Calculus, Choices};

impl<'a, C: Calculus, const OF_CLAIM: bool> Arbitrary<'a> for Sample<C, OF_CLAIM> {
    fn arbitrary(input: &mut Unstructured<'a>) -> Result<Self> {
        Ok(Sample::draw(Choices::bytes(input.arbitrary()?)))
    }

    fn arbitrary_take_rest(input: Unstructured<'a>) -> Result<Self> {
        Ok(Sample::draw(Choices::bytes(input.take_rest())))
    }
}
