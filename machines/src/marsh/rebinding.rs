//! The auxiliary functions of Figure 7.

use std::fmt::{self, Formatter};

use crate::rebind::context::{Context, Frame};
use crate::rebind::lookup::Index;
use crate::rebind::{Binder, Term, Var, show_namesake};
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
    let mut visible = Index::of([]);
    for z in all.iter_mut() {
        if !visible.insert(z.var, ()) {
            unused_tag += 1;
            z.var.tag = unused_tag;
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
    let rightmost = rightmost(l);
    let target = |x: &Binder<'a>| match rightmost.get(x.var.name) {
        Some(y) if y.ty == x.ty => Ok((x.var, y.var.term(lab))),
        _ => Err(()),
    };
    lab.try_collect(gamma.iter().map(target)).ok()
}

/// Says why `rebind(Γ, L)` is undefined, where `L` has the binders outside `mark`.
pub fn show_misfit<'a>(
    f: &mut Formatter<'_>,
    gamma: &[Binder<'a>],
    l: &[Binder<'a>],
    mark: Name,
) -> fmt::Result {
    let rightmost = rightmost(l);
    for x in gamma {
        let found = rightmost.get(x.var.name);
        if found.is_some_and(|y| y.ty == x.ty) {
            continue;
        }
        write!(f, "unmarshal: the value needs `{x}`, but outside `mark {mark}` ")?;
        if let Some(y) = found {
            return write!(f, "the nearest is `{y}`");
        }
        write!(f, "no `{}` is bound", x.var.name)?;
        return show_namesake(f, x.var.name, l.iter().map(|y| y.var.name));
    }
    Ok(())
}

fn rightmost<'l, 'a>(l: &'l [Binder<'a>]) -> Index<Name, &'l Binder<'a>> {
    Index::of(l.iter().rev().map(|y| (y.var.name, y)))
}
