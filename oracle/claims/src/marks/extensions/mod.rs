//! Parameters (section 2.3) and aspects (appendix C), each translated into marks.

mod agreement;
mod cases;
mod space;

use semoracle_generators::marks as generate;
use semoracle_machines::Lab;
use semoracle_machines::marks::Program;
use semoracle_machines::marks::cflow::extended::Source;

use super::{Marks, cite};
use crate::{Claim, Discovery, Grade};
use cases::Sources;

/// The steps that the direct semantics gets.
const FUEL: u64 = 5_000;

const OVERWRITTEN_CALLER: &str = "With one mark for each call, a tail call hides its caller from \
    cflow. Section C.3 says so itself, and gives the repair.";

/// Weaves in the aspects, and then expands the parameters.
fn translate<'a>(m: &Marks, lab: &'a Lab, source: Source<'a>) -> Program<'a> {
    m.parameters.translate(lab, m.cflow.translate(lab, source))
}

pub fn claims() -> Vec<Claim<Marks>> {
    let with_parameters = generate::parameters::source;
    let with_aspects = generate::cflow::source;
    vec![
        Claim::new::<Sources>("marks/parameters", with_parameters, agreement::parameters)
            .states(
                cite("section 2.3 and Figure 2.7"),
                "Parameters kept in marks give the results and output of our evaluator with a \
                 dynamic environment.",
            )
            .kills("parameters-lexical-scope")
            .cases(10_000),
        Claim::new::<Sources>(
            "marks/parameters-constant-space",
            with_parameters,
            space::parameters,
        )
        .states(
            cite("section 2.3"),
            "A parameterize in tail position adds no frame, and no second binding of a name.",
        )
        .kills("parameters-body-pushes-frame")
        .cases(10_000),
        Claim::new::<Sources>("marks/cflow", with_aspects, agreement::cflow)
            .states(
                cite("section C.3"),
                "Marks that extend a list of join points give the results and output of our \
                 evaluator with a stack.",
            )
            .kills("cflow-tail-call-hides-caller")
            .cases(5_000),
        Claim::new::<Sources>("marks/cflow-as-printed", with_aspects, agreement::cflow_as_printed)
            .states(
                cite("section C.2, whose flaw section C.3 points out"),
                "Marks that hold one join point each give the results and output of our \
                 evaluator with a stack.",
            )
            .graded(Grade::Remark, Discovery::Search, OVERWRITTEN_CALLER)
            .fails_with("the results differ")
            .fails_with("the outcomes differ")
            .repaired_by("marks/cflow")
            .cases(5_000),
        Claim::new::<Sources>("marks/cflow-tail-calls", with_aspects, space::cflow)
            .states(cite("section C.3"), "A tail call of a procedure adds no frame.")
            .kills("cflow-call-pushes-frame")
            .cases(5_000),
    ]
}
