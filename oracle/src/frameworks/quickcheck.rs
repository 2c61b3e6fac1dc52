use quickcheck::{Arbitrary, Gen};

use super::Sample;
use crate::{Calculus, Choices};

impl<C: Calculus, const OF_CLAIM: bool> Arbitrary for Sample<C, OF_CLAIM> {
    fn arbitrary(random: &mut Gen) -> Self {
        // Two numbers, because quickcheck favours a few special ones.
        Sample::draw(Choices::random(u64::arbitrary(random), u64::arbitrary(random)))
    }

    fn shrink(&self) -> Box<dyn Iterator<Item = Self>> {
        Box::new(self.simpler())
    }
}
