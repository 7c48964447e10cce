//! `jamsearch search`.

use std::path::PathBuf;

use jamsearch_check::SizeClass;
use jamsearch_sim::Rational;
use jamsearch_sweep::{Curve, Finder, Finding, Point};

use crate::args::{self, Target};
use crate::output::{Failure, Report};
use crate::outputs::Outputs;
use crate::report::counterexample::Numbers;
use crate::report::found;
use crate::saving::{Destination, Question, Saved};
use crate::searching::{SearchFlags, Watch};

/// Find a policy's worst ratio at one speed, and write the counterexample
#[derive(clap::Args)]
#[command(after_help = "Example:\n  jamsearch search --speed 2.5 --simplest 0.1 --out small.json")]
pub(crate) struct Args {
    /// The policy's speed, such as 3, 2.618 or 5/2
    #[arg(long, value_name = "S", value_parser = args::speed)]
    speed: Rational,
    #[command(flatten)]
    target: Target,
    /// Where to write the certificate, or - for standard output
    /// [default: counterexample-POLICY-CLASS-SPEED.json]
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
    /// Where to write the upper bound that a list of sizes may get
    /// [default without --out: upper-bound-POLICY-CLASS-SPEED.json]
    #[arg(long, value_name = "FILE")]
    upper_out: Option<PathBuf>,
    /// Give the simplest counterexample within this distance of the best ratio
    #[arg(long, value_name = "DISTANCE", value_parser = args::positive)]
    simplest: Option<Rational>,
    #[command(flatten)]
    flags: SearchFlags,
    #[command(flatten)]
    numbers: Numbers,
}

impl Args {
    pub(crate) fn run(self) -> Result<Report, Failure> {
        let curve = self.target.curve()?;
        curve.admit(std::slice::from_ref(&self.speed))?;
        let (lower, upper) = self.destinations(&curve)?;
        let watch = self.flags.start()?;
        let finding = self.find(&Finder::new(&curve, self.flags.effort()), &watch)?;
        let stop = watch.stop(finding.converged);

        let mut point = Point::new(curve.clone(), Some(&self.speed), finding);
        let mut saved = lower.save(point.finding.claim.as_ref())?;
        point.file = saved.file.take();
        match (upper, &point.finding.upper) {
            (Some(upper), bound) => {
                let Saved { file, kept, wrote, .. } = upper.save(bound.as_ref())?;
                point.upper_file = file;
                saved.kept += &kept;
                saved.wrote += &wrote;
            }
            (None, Some(_)) => {
                saved.wrote += "--upper-out FILE writes the upper bound's certificate\n"
            }
            (None, None) => {}
        }
        Ok(found::with_stop(found::report(&point, saved, self.numbers)?, stop))
    }

    /// The places of the lower bound, and of the upper bound if that is to be written.
    fn destinations<'a>(
        &'a self,
        curve: &'a Curve,
    ) -> Result<(Destination<'a>, Option<Destination<'a>>), Failure> {
        let mut outputs = Outputs::reading(self.target.policy.file());
        let mut reserve = |out: &Option<PathBuf>, question| {
            Destination::reserve(&mut outputs, out.as_deref(), question)
        };
        let lower = reserve(&self.out, Question::lower_bound(curve, Some(&self.speed)))?;
        let may_have_upper = curve.policy().is_some() && matches!(curve.sizes, SizeClass::List(_));
        if self.upper_out.is_some() && !may_have_upper {
            return Err("--upper-out needs one policy and a list of sizes".into());
        }
        // Whoever names one output expects no other.
        let is_wanted = may_have_upper && (self.upper_out.is_some() || self.out.is_none());
        let question = Question::upper_bound(curve, &self.speed);
        Ok((lower, is_wanted.then(|| reserve(&self.upper_out, question)).transpose()?))
    }

    fn find(&self, finder: &Finder, watch: &Watch) -> Result<Finding, Failure> {
        let searcher =
            |flag| finder.searcher().ok_or(format!("{flag} needs one policy, not `every`"));
        Ok(match &self.simplest {
            Some(distance) => searcher("--simplest")?.simplest(&self.speed, distance, watch).into(),
            None => finder.search(&self.speed, watch),
        })
    }
}
