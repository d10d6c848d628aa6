//! Verifies and adds up input shares, with the release of `prio` that speaks the task's draft.

mod vdaf_01;
mod vdaf_07;
mod vdaf_08;
mod vdaf_18;
mod wide_sum_01;

use std::fmt::Display;

use serde_json::Value;
use veilkit::{Error, Result, bail, ensure, error};

use super::config::Config;
use super::draft::Draft;

/// A report after decryption.
pub struct Opened {
    pub id: [u8; 16],
    pub time: u64,
    pub public_share: Vec<u8>,
    /// The Leader's, then the Helper's.
    pub shares: [Vec<u8>; 2],
}

pub struct Setup<'a> {
    pub task: &'a Config,
    pub verify_key: [u8; 32],
    /// What Poplar1 counts: of one length, and in increasing order.
    pub prefixes: &'a [Vec<bool>],
}

pub trait Tally {
    /// Adds one report, if it is valid.
    fn add(&mut self, report: &Opened) -> Result<()>;

    /// The total, or the list of totals, in decimal strings: JSON numbers would lose digits.
    fn total(&self, reports: usize) -> Result<Value>;
}

pub fn start(setup: &Setup<'_>) -> Result<Box<dyn Tally>> {
    match setup.task.draft {
        Draft::Dap01 => vdaf_01::start(setup),
        Draft::Dap07 => vdaf_07::start(setup),
        Draft::Dap09 => vdaf_08::start(setup),
        Draft::Dap18 => vdaf_18::start(setup),
    }
}

impl Setup<'_> {
    fn key<const N: usize>(&self) -> [u8; N] {
        std::array::from_fn(|i| self.verify_key[i])
    }

    /// The length of Poplar1's strings, which no prefix may exceed.
    fn string_bits(&self) -> Result<usize> {
        let bits = self.task.vdaf.bits()?.into();
        let fits = self.prefixes.iter().all(|prefix| (1..=bits).contains(&prefix.len()));
        ensure!(fits, InvalidArgument, "a prefix must have from 1 to {bits} bits");
        Ok(bits)
    }
}

/// Where one aggregator is in verifying a report.
enum Step<State, Share, Output> {
    Continue(State, Share),
    Finish(Output),
}

/// Runs rounds between the two aggregators until each has its output share.
fn verify<State, Share, Message: Clone, Output, E: Display>(
    report: &Opened,
    begin: impl Fn(usize, &[u8]) -> Result<(State, Share)>,
    combine: impl Fn([Share; 2]) -> Result<Message, E>,
    next: impl Fn(State, Message) -> Result<Step<State, Share, Output>, E>,
) -> Result<[Output; 2]> {
    let (mut leader, mut helper) = (begin(0, &report.shares[0])?, begin(1, &report.shares[1])?);
    loop {
        let message = combine([leader.1, helper.1]).map_err(invalid)?;
        let step = |state| next(state, message.clone()).map_err(invalid);
        (leader, helper) = match (step(leader.0)?, step(helper.0)?) {
            (Step::Continue(a, b), Step::Continue(c, d)) => ((a, b), (c, d)),
            (Step::Finish(leader), Step::Finish(helper)) => return Ok([leader, helper]),
            _ => bail!(Internal, "the aggregators fell out of step"),
        };
    }
}

/// An aggregate result.
trait Total {
    fn to_json(&self) -> Value;
}

impl Total for u64 {
    fn to_json(&self) -> Value {
        u128::from(*self).to_json()
    }
}

impl Total for u128 {
    fn to_json(&self) -> Value {
        self.to_string().into()
    }
}

impl<T: Total> Total for Vec<T> {
    fn to_json(&self) -> Value {
        self.iter().map(T::to_json).collect()
    }
}

fn invalid(cause: impl Display) -> Error {
    error!(VerificationFailed, "the shares are not a valid measurement: {cause}")
}

fn refused(cause: impl Display) -> Error {
    error!(InvalidArgument, "vdaf: {cause}")
}
