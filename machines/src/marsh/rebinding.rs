//! The auxiliary functions of Figure 7.

use crate::rebind::context::{Context, Frame};
use crate::rebind::{Binder, Term, Var};
use crate::{Lab, Name};

/// Each way to see a context as `E₃.mark M.E₃′`, nearest mark first: the length of `E₃′`, and `E₃`.
pub fn split_at_marks(
    context: Context<'_>,
    mark: Name,
) -> impl Iterator<Item = (usize, Context<'_>)> {
    let splits = std::iter::successors(context.pop(), |(_, outside)| outside.pop()).enumerate();
    splits
        .filter(move |(_, (frame, _))| *frame == Frame::Mark(mark))
        .map(|(inside, (_, outside))| (inside, outside))
}

/// `Γ_lib, env(E₃)`, outermost binder first. A hidden binder gets a fresh tag, so that `dhb` holds.
pub fn typed_binders<'a>(
    lab: &'a Lab,
    library: &[Binder<'a>],
    context: Context<'a>,
) -> &'a [Binder<'a>] {
    let mut all = lab.vec();
    all.extend(
        context
            .iter()
            .filter_map(Frame::binding)
            .map(|(z, _)| *z)
            .chain(library.iter().rev().copied()),
    );
    let mut unused_tag = all.iter().map(|z| z.var.tag).max().unwrap_or(0);
    let mut visible = lab.vec();
    for z in all.iter_mut() {
        if visible.contains(&z.var) {
            unused_tag += 1;
            z.var.tag = unused_tag;
        } else {
            visible.push(z.var);
        }
    }
    all.reverse();
    all.into_bump_slice()
}

/// `rebind(Γ, L)`: each variable goes to the rightmost one of its identifier, if the types agree.
pub fn rebind<'a>(
    lab: &'a Lab,
    gamma: &[Binder<'a>],
    l: &[Binder<'a>],
) -> Option<&'a [(Var, Term<'a>)]> {
    let target = |x: &Binder<'a>| match l.iter().rfind(|y| y.var.name == x.var.name) {
        Some(y) if y.ty == x.ty => Ok((x.var, y.var.term(lab))),
        _ => Err(()),
    };
    lab.try_collect(gamma.iter().map(target)).ok()
}
