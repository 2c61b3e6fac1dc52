//! Running an annotated program.

use crate::marks::cekd::{Config, Outputs, Rule, Rules};
use crate::{Lab, Meter, Outcome};

/// The CEKD machine without its limit on the size of values.
///
/// An annotated function is quadratic in its source when counted as a tree, but it is stored once
/// and never unloaded. Whoever reads the outputs bounds that work instead.
pub struct Annotated<'a> {
    lab: &'a Lab,
    cekd: &'static dyn Rules,
    meter: Meter<'a, Rule>,
    pub config: Config<'a>,
    pub outputs: Outputs<'a>,
}

impl<'a> Annotated<'a> {
    pub fn start(lab: &'a Lab, cekd: &'static dyn Rules, config: Config<'a>, fuel: u64) -> Self {
        let meter = Meter::start(lab, fuel);
        meter.show_start(|f| write!(f, "{config}"));
        Annotated { lab, cekd, meter, config, outputs: lab.vec() }
    }

    /// Takes one transition, or says why there is none.
    #[inline]
    pub fn step(&mut self) -> Result<(), Outcome> {
        let (rule, next) = match self.config {
            Config::Value(v, k, d) => self.cekd.value(self.lab, v, k, d, &mut self.outputs),
            config => self.cekd.step(self.lab, config, &mut self.outputs),
        }?;
        self.meter.show_redex(|f| write!(f, "{}", self.config.around_control()));
        self.config = next;
        self.meter.fire(rule, |f| write!(f, "{next}"))
    }
}
