//! The source of a generator's choices.

use semoracle::Choices;

fn choices<'r, T: Copy>() {
    let _: fn(u64, &str) -> u64 = Choices::stream;
    let _: fn(u64, u64) -> Choices<'r> = Choices::random;
    let _: fn(&'r [u32]) -> Choices<'r> = Choices::replay;
    let _: fn(&'r [u8]) -> Choices<'r> = Choices::bytes;
    let _: fn(Choices<'r>) -> Choices<'r> = Choices::recording;
    let _: fn(Choices<'r>) -> Vec<u32> = Choices::into_record;
    let _: fn(&mut Choices<'r>, usize) -> usize = Choices::below;
    let _: fn(&mut Choices<'r>, usize, usize) -> usize = Choices::between;
    let _: fn(&mut Choices<'r>, &[T]) -> T = Choices::pick::<T>;
    let _: fn(&mut Choices<'r>, u32) -> bool = Choices::chance;
    let _: fn(&mut Choices<'r>, &[(u32, T)]) -> T = Choices::weighted::<T>;
    let _: fn(&mut Choices<'r>, &[u32]) -> u32 = Choices::swarm;
}
