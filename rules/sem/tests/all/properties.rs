//! Seeded properties: of the example files, and of the built-in operations against naive models.

use std::fs;
use std::path::Path;

use semoracle_choices::Choices;
use semoracle_kernel::{Lab, Limits};
use semoracle_sem::{SourceFile, Truth};

use crate::support::{Calculus, accepted, calculus};

fn example_files() -> Vec<Calculus> {
    let read = |path: &Path| SourceFile {
        name: path.display().to_string(),
        text: fs::read_to_string(path).unwrap(),
    };
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../examples/rules");
    let paths = fs::read_dir(&folder).unwrap().map(|entry| entry.unwrap().path());
    let load = |path: std::path::PathBuf| {
        let loaded = semoracle_sem::load(read(&path), &mut |_, name| Ok(read(&folder.join(name))));
        Calculus::of(accepted(loaded))
    };
    let all: Vec<_> =
        paths.filter(|path| path.extension().is_some_and(|it| it == "sem")).map(load).collect();
    assert!(!all.is_empty());
    all
}

#[test]
fn the_example_files_have_no_warnings_and_their_examples_hold() {
    for Calculus { file, .. } in example_files() {
        assert!(file.warnings().is_empty(), "{}: {:?}", file.name(), file.warnings());
        for example in file.examples() {
            assert_eq!(example.truth, Truth::Holds, "{}: {}", file.name(), example.text);
        }
    }
}

#[test]
fn generated_cases_read_back_with_the_same_text_size_and_verdict() {
    for it in example_files() {
        for claim in it.catalog.claims().filter(|claim| !claim.info().is_fixed) {
            let (id, property) = (&claim.info().id, claim.property(None));
            for index in 0..4 {
                let lab = || Lab::new(Limits::SEARCH);
                let case = property.print(&lab(), &mut Choices::random(1, index)).unwrap();
                let again = property.notation().reprint(&lab(), &case.text);
                assert_eq!(again.as_ref(), Some(&case), "{id}");
                let generated = property.try_choices(&lab(), &mut Choices::random(1, index)).1;
                let read = property.try_text(&lab(), &case.text).unwrap();
                assert_eq!(generated.is_ok(), read.is_ok(), "{id}: {}", case.text);
            }
        }
    }
}

#[test]
fn terms_of_an_awkward_grammar_read_back() {
    let it = calculus(
        "name x
integer n
syntax e ::= x | n | (e, …) > e! > ~e > e e @left > e - e @left > e ? e : e @right > e == e
           > if e then e | if e then e else e | e where x
program e",
    );
    let (semantics, lab) = (&it.any().semantics, Lab::new(Limits::RUN));
    for index in 0..500 {
        let program = semantics.generate(&Lab::new(Limits::SEARCH), &mut Choices::random(1, index));
        assert_eq!(semantics.notation().reprint(&lab, &program.text).as_ref(), Some(&program));
    }
}

/// Terms without names for what they bind.
const NAMELESS: &str = "
name x, y
integer n
syntax e ::= x > e e @left > λx. e @bind x in e | let x = e1 in e2 @bind x in e2
syntax r ::= var(x) | app(r, r) | lam(x, r) | def(x, r, r)
syntax d ::= free(x) | bound(n) | ⟨d, d⟩ | under(d) | local(d, d)
syntax L ::= [x, …]
set S of x

function fv(e) = S @builtin free

// A raw term has no binders, so its names are never touched.
function term(r) = e
  term(var(x)) = x
  term(app(r1, r2)) = term(r1) term(r2)
  term(lam(x, r)) = λx. term(r)
  term(def(x, r1, r2)) = let x = term(r1) in term(r2)

function index(x, L) = n
  index(x, [x, _, …]) = 0
  index(x, [_, y, …]) = $(1 + index(x, [y, …]))

function model(L, r) = d
  model(L, var(x)) = bound(index(x, L))
  model(L, var(x)) = free(x)
  model(L, app(r1, r2)) = ⟨model(L, r1), model(L, r2)⟩
  model([y, …], lam(x, r)) = under(model([x, y, …], r))
  model([y, …], def(x, r1, r2)) = local(model([y, …], r1), model([x, y, …], r2))

function raw(e) = r
  raw(x) = var(x)
  raw(e1 e2) = app(raw(e1), raw(e2))
  raw(λx. e) = lam(x, raw(e))
  raw(let x = e1 in e2) = def(x, raw(e1), raw(e2))

function put(d, x, d') = d''
  put(free(x), x, d) = d
  put(⟨d1, d2⟩, x, d) = ⟨put(d1, x, d), put(d2, x, d)⟩
  put(under(d1), x, d) = under(put(d1, x, d))
  put(local(d1, d2), x, d) = local(put(d1, x, d), put(d2, x, d))
  put(d1, x, d) = d1

// Exchanges two names everywhere, which keeps the term only if neither is free.
function swap(x, y, r) = r'
  swap(x, y, var(x)) = var(y)
  swap(x, y, var(y)) = var(x)
  swap(x, y, app(r1, r2)) = app(swap(x, y, r1), swap(x, y, r2))

  swap(x, y, var(x1)) = var(x2)
  ---
  swap(x, y, lam(x1, r)) = lam(x2, swap(x, y, r))

  swap(x, y, var(x1)) = var(x2)
  ---
  swap(x, y, def(x1, r1, r2)) = def(x2, swap(x, y, r1), swap(x, y, r2))

  swap(x, y, r) = r

theorem equality @fuel 5000
  for all r, x, y
  r' = swap(x, y, r)
  ===
  term(r) = term(r')   model([], r) = model([], r')
  or term(r) ≠ term(r')   model([], r) ≠ model([], r')

theorem matching @fuel 5000
  for all r
  ===
  model([], raw(term(r))) = model([], r)

theorem substitution @fuel 5000
  for all r, x, r'
  ===
  model([], raw(term(r)[x := term(r')])) = put(model([], r), x, model([], r'))

theorem free-names @fuel 5000
  for all r, x
  d = model([], r)
  ===
  x ∈ fv(term(r))   put(d, x, bound(-1)) ≠ d
  or x ∉ fv(term(r))   put(d, x, bound(-1)) = d

theorem capture @fuel 5000 @refuted
  for all r, x, y, r'
  x ≠ y
  ===
  (λy. term(r))[x := term(r')] = λy. (term(r)[x := term(r')])
";

#[test]
fn binders_agree_with_a_nameless_model() {
    let it = calculus(NAMELESS);
    it.survives("equality").survives("matching").survives("substitution").survives("free-names");
    assert!(it.search("capture", 1000).is_err(), "the cases are too tame to show a capture");
}

/// A map as the history of its changes.
const HISTORIES: &str = "
name x
integer n
syntax k ::= x | n | ⟨k, k⟩ | λx. k @bind x in k
syntax h ::= start | put(h, k, n) | drop(h, k) | merge(h, h)
syntax o ::= n | none
map M from k to n

function built(h) = M
  built(start) = ∅
  built(put(h, k, n)) = built(h)[k ↦ n]
  built(drop(h, k)) = built(h) \\ k
  built(merge(h1, h2)) = built(h1) ∪ built(h2)

function naive(h, k) = o
  naive(start, k) = none
  naive(put(h, k, n), k) = n
  naive(put(h, _, _), k) = naive(h, k)
  naive(drop(h, k), k) = none
  naive(drop(h, _), k) = naive(h, k)

  naive(h2, k) = n
  ---
  naive(merge(h1, h2), k) = n

  naive(merge(h1, h2), k) = naive(h1, k)

judgment h mentions k   @out k
  ---
  put(h, k, n) mentions k

  h mentions k
  ---
  put(h, _, _) mentions k

  h mentions k
  ---
  drop(h, _) mentions k

  h1 mentions k
  ---
  merge(h1, h2) mentions k

  h2 mentions k
  ---
  merge(h1, h2) mentions k

theorem lookup @fuel 5000
  h mentions k
  ===
  built(h)(k) = naive(h, k)
  or k ∉ built(h)   naive(h, k) = none

theorem keys @fuel 5000
  for all h
  k ∈ built(h)
  ===
  naive(h, k) = n

theorem equality @fuel 5000
  for all h1, h2
  h = merge(h1, h2)   h' = merge(h2, h1)
  ===
  built(h) = built(h')   for each (h mentions k) (naive(h, k) = naive(h', k))
  or built(h) ≠ built(h')   h mentions k'   naive(h, k') ≠ naive(h', k')
";

#[test]
fn maps_agree_with_the_histories_of_their_changes() {
    calculus(HISTORIES).survives("lookup").survives("keys").survives("equality");
}
