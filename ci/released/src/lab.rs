//! The arena, its limits, and the data that terms are made of.

use semoracle::{ArenaVec, Lab, Limits, List, Name, Outcome, deep};

fn lab() {
    let _: fn(Limits) -> Lab = Lab::new;
    let _: fn(&mut Lab) = Lab::reset;
    let _: for<'a> fn(&'a Lab, &str) -> &'a str = Lab::text;
    let _: fn(&Lab) -> Limits = Lab::limits;
    let _: fn(&Lab, usize) -> Result<(), Outcome> = Lab::fits;
    let _: fn(&Lab) -> Result<(), Outcome> = Lab::has_room;
    let _: fn(&Lab) -> bool = Lab::is_tracing;
}

fn allocation<T: Copy, E, Values, Results>()
where
    Values: ExactSizeIterator<Item = T>,
    Results: ExactSizeIterator<Item = Result<T, E>>,
{
    let _: fn(&Lab, T) -> &T = Lab::alloc::<T>;
    let _: for<'a> fn(&'a Lab, &[T]) -> &'a mut [T] = Lab::copy::<T>;
    let _: fn(&Lab, Values) -> &[T] = Lab::collect::<T>;
    let _: fn(&Lab, Results) -> Result<&[T], E> = Lab::try_collect::<T, E>;
    let _: fn(&Lab) -> ArenaVec<'_, T> = Lab::vec::<T>;
}

fn scopes<T, Body: FnOnce() -> T>() {
    let _: fn(&Lab, Body) -> T = Lab::quietly::<T>;
    let _: fn(Body) -> T = deep::<T>;
}

fn limits(limits: Limits) {
    let _: [Limits; 2] = const { [Limits::SEARCH, Limits::RUN] };
    let _: [usize; 3] = [limits.size, limits.memory, limits.depth];
}

fn list<'a, T: Copy + 'a>() {
    let _: List<'a, T> = const { List::EMPTY };
    let _: fn(&'a Lab, &[T]) -> List<'a, T> = List::of;
    let _: fn(List<'a, T>, &'a Lab, T) -> List<'a, T> = List::push;
    let _: fn(List<'a, T>) -> Option<(T, List<'a, T>)> = List::pop;
    let _: fn(List<'a, T>) -> bool = List::is_empty;
    let _: fn(List<'a, T>, List<'a, T>) -> bool = List::is;
    let _: fn(List<'a, T>, &'a Lab) -> &'a [T] = List::reversed;
}

fn list_iter<'a, T: Copy>(list: List<'a, T>) -> impl Iterator<Item = T> + Clone + use<'a, T> {
    List::iter(list)
}

/// Terms hold lists, and would lose their own covariance.
fn list_is_covariant<'short, 'long: 'short>(
    list: List<'long, &'long str>,
) -> List<'short, &'short str> {
    list
}

fn name<Taken: FnMut(Name) -> bool>() {
    let _: Name = const { Name::letter('x') };
    let _: fn(char) -> Name = Name::letter;
    let _: fn(&str) -> Name = Name::new;
    let _: fn(Name, u32) -> Name = Name::numbered;
    let _: fn(Name) -> bool = Name::is_numbered;
    let _: fn(Name, Taken) -> Name = Name::fresh;
}

/// A constant is a pattern only while `PartialEq` is derived.
fn names_are_patterns(name: Name) -> bool {
    matches!(name, Name::UNUSED | Name::HOLE)
}
