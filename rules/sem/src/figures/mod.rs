//! A loaded file as the figures of a paper.

mod arithmetic;
mod formula;
mod grammar;
mod ids;
mod relations;
mod statements;

use semoracle_engine::figures::Figures;

use crate::text::without_comments;
use crate::{RuleFile, load};
use formula::Setter;
use ids::Ids;

impl RuleFile {
    /// Its declarations with those that it inherits, but for mutants and examples.
    pub fn figures(&self) -> Figures {
        let plain: Vec<_> = self.files.iter().map(|file| without_comments(&file.text)).collect();
        // The file has been loaded, so reading it again finds no fault.
        let document = load::document(&self.files, &plain, &mut Vec::new());
        let setter = Setter::new(&self.loaded.parser.signature, &document);
        let ids = &mut Ids::new(self.name());

        let mut figures = vec![grammar::figure(&setter, &document.sorts, ids)];
        figures.extend(document.relations.iter().map(|it| relations::figure(&setter, it, ids)));
        figures.extend(statements::ways_to_run(&setter, &document, ids));
        for (text, tested) in document.theorems.iter().zip(&self.loaded.rules.model().theorems) {
            figures.push(statements::theorem(&setter, text, &tested.statement, ids));
        }
        Figures { calculus: self.name().to_owned(), about: self.loaded.about.clone(), figures }
    }
}
