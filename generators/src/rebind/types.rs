//! Types, and the identifiers that go with them.

use semoracle_machines::Name;
use semoracle_machines::rebind::parse::Dialect;
use semoracle_machines::rebind::{Binder, Shape, Type};

use super::Terms;

#[derive(Clone, Copy)]
enum TypeForm {
    Base,
    Unit,
    Product,
    Function,
}

impl<'a> Terms<'a, '_, '_> {
    /// `x` is atomic, `y` is anything, `f` is a function, and `m`, if there is one, is marshalled.
    pub(super) fn usual_types(&mut self) -> &'a [(Name, Type<'a>)] {
        let x = if self.dialect == Dialect::MarshIo { Type::STRING } else { Type::INT };
        let y = self.new_type(x, 2);
        let takes = self.choices.pick(&[x, y, Type::UNIT]);
        let gives = self.choices.pick(&[x, y]);
        let f = Shape::Function(takes, gives).ty(self.lab);
        // Two identifiers of one function type let a function outlive its own name.
        let y = if self.choices.chance(20) { f } else { y };
        let mut usual = self.lab.vec();
        usual.extend([('x', x), ('y', y), ('f', f)].map(|(letter, ty)| (Name::letter(letter), ty)));
        if self.dialect.has_marks() {
            usual.push((
                Name::letter('m'),
                Shape::Marsh(self.choices.pick(&[x, f, y])).ty(self.lab),
            ));
        }
        usual.into_bump_slice()
    }

    /// The usual type of `x`.
    pub(crate) fn atomic_type(&self) -> Type<'a> {
        self.usual[0].1
    }

    /// The usual type of `m`, in a dialect that has marks.
    pub(crate) fn marshalled_type(&self) -> Type<'a> {
        self.usual[3].1
    }

    fn new_type(&mut self, base: Type<'a>, depth: usize) -> Type<'a> {
        let compound = depth as u32;
        match self.choices.weighted(&[
            (4, TypeForm::Base),
            (u32::from(depth < 2), TypeForm::Unit),
            (3 * compound, TypeForm::Product),
            (compound, TypeForm::Function),
        ]) {
            TypeForm::Base => base,
            TypeForm::Unit => Type::UNIT,
            TypeForm::Product => {
                Shape::Product(self.new_type(base, depth / 2), self.new_type(base, 0)).ty(self.lab)
            }
            TypeForm::Function => {
                Shape::Function(self.new_type(base, 0), self.new_type(base, depth - 1)).ty(self.lab)
            }
        }
    }

    /// Mostly the usual type of some identifier.
    pub fn some_type(&mut self) -> Type<'a> {
        if self.choices.chance(8) {
            self.new_type(self.atomic_type(), 1)
        } else {
            self.choices.pick(self.usual).1
        }
    }

    pub(super) fn function_type(&mut self) -> Type<'a> {
        if self.choices.chance(30) {
            Shape::Function(self.some_type(), self.some_type()).ty(self.lab)
        } else {
            self.usual[2].1
        }
    }

    /// A binder of `ty`, mostly with an identifier that usually has it.
    pub fn binder(&mut self, ty: Type<'a>) -> &'a Binder<'a> {
        let mut fitting = self.lab.vec();
        let is_straying = self.choices.chance(self.straying);
        fitting.extend(
            self.usual
                .iter()
                .filter(|&&(_, usual)| is_straying || usual == ty)
                .map(|&(name, _)| name),
        );
        let name = if fitting.is_empty() {
            Name::letter(if ty == Type::UNIT { 'u' } else { 'z' })
        } else {
            self.choices.pick(&fitting)
        };
        Binder::new(self.lab, name, Some(ty))
    }
}
