//! Carriers with many methods or arguments, and offsets near the limits of a machine word.

use semoracle_machines::objects::{Selector, Term};

use super::builder::{Builder, L, M, S, X};

/// What happens to a wide object before the parcel is selected.
#[derive(Clone, Copy)]
enum Handling {
    Clone,
    /// It goes through a function, after which `resolve` does not know its layout.
    Pass,
    /// The parcel moves to another method, by an update of each.
    Move,
    /// Another method is updated to select the one with the parcel.
    Forward,
    /// Another method is updated to a decoy.
    Overwrite,
}

#[derive(Clone, Copy)]
enum FarOffset {
    /// Without its highest bit, it names the parcel's method.
    Wrapping,
    AllOnes,
}

impl<'a> Builder<'a, '_, '_> {
    /// An object of `width` methods, one of which gives the parcel.
    pub fn methods(&mut self, width: usize, parcel: Term<'a>) -> Term<'a> {
        let mut place = self.place(width);
        let rotation = self.choices.below(width);
        let label = |index: usize| L.numbered(((index + rotation) % width + 1) as u32);
        let offsets = self.choices.swarm(&[30, 0, 70]);
        let selector = |b: &mut Self, index: usize| match b.choices.chance(offsets) {
            false => Selector::Label(label(index)),
            true => Selector::Offset(index as u32 + 1),
        };
        let handlings = self.choices.between(0, 4);
        let mut methods = Vec::new();
        for index in 0..width {
            methods.push((label(index), if index == place { parcel } else { self.decoy() }));
        }
        let mut object = self.object(&methods);
        // The methods that lead to the parcel, which must not be overwritten.
        let mut path = vec![place];
        for _ in 0..handlings {
            let other = self.place(width);
            let is_free = u32::from(!path.contains(&other));
            let handling = self.choices.weighted(&[
                (1, Handling::Clone),
                (1, Handling::Pass),
                (is_free, Handling::Move),
                (is_free, Handling::Forward),
                (is_free, Handling::Overwrite),
            ]);
            let old = selector(self, place);
            let new = selector(self, other);
            object = match handling {
                Handling::Clone => self.clone_of(object),
                Handling::Pass => self.apply(self.lambda(X, self.var(X)), object),
                Handling::Move => {
                    let decoy = self.decoy();
                    self.update_at(self.update_at(object, new, parcel), old, decoy)
                }
                Handling::Forward => self.update_at(object, new, self.select_at(self.var(S), old)),
                Handling::Overwrite => {
                    let decoy = self.decoy();
                    self.update_at(object, new, decoy)
                }
            };
            if matches!(handling, Handling::Move | Handling::Forward) {
                place = other;
                path.push(other);
            }
        }
        let at = selector(self, place);
        self.select_at(object, at)
    }

    /// A curried function of `width` parameters, which gives the argument that is the parcel.
    ///
    /// The run of parameters and the run of arguments may each be broken in two, so that a call has
    /// too many arguments or too few.
    pub fn arguments(&mut self, width: usize, parcel: Term<'a>) -> Term<'a> {
        let place = self.place(width);
        let parameter = |index: usize| X.numbered(index as u32 + 1);
        let mut breaking_point = || self.choices.chance(30).then(|| self.choices.below(width));
        let among_parameters = breaking_point();
        let among_arguments = breaking_point();
        let mut call = self.var(parameter(place));
        for index in (0..width).rev() {
            if among_parameters == Some(index) {
                call = self.awaited(call);
            }
            call = self.lambda(parameter(index), call);
        }
        for index in 0..width {
            if among_arguments == Some(index) {
                call = self.awaited(call);
            }
            let argument = if index == place { parcel } else { self.decoy() };
            call = self.apply(call, argument);
        }
        call
    }

    /// A select or an update at an offset of `bits` bits. It is stuck, unless a machine loses bits.
    pub fn far_offset(&mut self, bits: usize, parcel: Term<'a>) -> Term<'a> {
        let forms = [(4, FarOffset::Wrapping), (1, FarOffset::AllOnes)];
        let offset = match self.choices.weighted(&forms) {
            FarOffset::Wrapping => (1 << (bits - 1)) + 1,
            FarOffset::AllOnes => u32::MAX >> (u32::BITS as usize - bits),
        };
        let methods = [(L, parcel), (M, self.decoy())];
        let object = self.object(&methods);
        match self.choices.chance(40) {
            false => self.select_at(object, Selector::Offset(offset)),
            true => self.select(self.update_at(object, Selector::Offset(offset), parcel), L),
        }
    }
}
