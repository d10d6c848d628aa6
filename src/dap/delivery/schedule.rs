//! Which reports to upload next, and when to stop.
//!
//! A failed upload may be an outage, which should cost few requests and no report. Or it may be a
//! refusal that the page cannot see, which must not hold the other reports up. Three things tell
//! the two apart: trying reports from all over the line; sending again a *witness*, which is a
//! report that the Leader has just taken; and a *probe*, which asks the Leader for its keys.

use core::mem;
use core::time::Duration;

use rand_core::Rng;

use crate::dap::backoff::Backoff;
use crate::dap::upload::{Failure, Verdict};
use crate::prelude::*;

/// The most uploads in flight.
const WINDOW: usize = 8;
/// How many others are tried after the first has failed. With a probe and three retries, ten.
const SAMPLES: usize = 5;
/// How often a report must fail in its last run before it is given up.
const LAST_TRIES: u32 = 5;
const MAX_BATCH_REPORTS: usize = 256;
/// Half of what common proxies allow.
const MAX_BATCH_BYTES: usize = 512 << 10;
/// Into how many parts a batch that failed is split.
const PARTS: usize = 16;

/// What the host is to do. Reports go by their position in the list that was given.
#[derive(Debug, PartialEq, Eq)]
pub enum Step {
    /// Fetch this report, and say what it is.
    Read(usize),
    /// Start to upload these in one request, and ask for the next step at once.
    Upload(Vec<usize>),
    /// Wait until an upload has ended.
    Wait,
    /// Ask the Leader for its keys, and say whether it is up.
    Probe,
    /// Do nothing for so long.
    Sleep(Duration),
    /// Nothing is in flight, and nothing more will be sent.
    Done,
}

/// What holds for a whole run.
#[derive(Clone, Copy)]
pub(super) struct Rules {
    pub is_batched: bool,
    pub retries: u32,
    /// Whether to go through the whole line for as long as a probe succeeds.
    pub may_sweep: bool,
}

/// What is known of a report before the run.
#[derive(Clone, Copy, Default)]
pub(super) struct Standing {
    /// It has failed while others got through.
    pub is_suspect: bool,
    /// If it does so again, it is given up.
    pub is_on_last_chance: bool,
}

#[derive(Clone, Default)]
struct Entry {
    standing: Standing,
    /// In bytes, once it is read.
    size: Option<usize>,
    batch_limit: usize,
    /// How often it has failed by itself.
    failures: u32,
    verdict: Option<Verdict>,
}

/// How far the Leader's silence has been looked into.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Trouble {
    latest: Failure,
    has_tried_witness: bool,
}

/// One run over a list of reports.
pub(super) struct Schedule {
    rules: Rules,
    entries: Vec<Entry>,
    /// The reports that wait for their turn. Its front is the vector's end.
    line: Vec<usize>,
    /// Those that are being read for the next upload.
    batch: Vec<usize>,
    in_flight: usize,
    /// How many more uploads may start before the Leader is heard from.
    credit: usize,
    /// What the first failure adds to the credit, unless the Leader was heard from before it.
    samples: usize,
    witness: Option<usize>,
    /// Set while the latest news is a failure.
    trouble: Option<Trouble>,
    asked_to_wait: Option<Duration>,
    backoff: Backoff,
    /// Whether the latest probe succeeded.
    probe: Option<bool>,
    /// A sound report has failed, so that a failure says nothing against any.
    is_unsteady: bool,
}

impl Schedule {
    /// `order` has each position once.
    pub(super) fn new(rules: Rules, mut order: Vec<usize>) -> Self {
        order.reverse();
        Self {
            rules,
            entries: vec![Entry::default(); order.len()],
            line: order,
            batch: Vec::new(),
            in_flight: 0,
            // The first goes alone, so that a Leader that is busy gets one request.
            credit: 1,
            samples: SAMPLES,
            witness: None,
            trouble: None,
            asked_to_wait: None,
            backoff: Backoff::new(rules.retries),
            probe: None,
            is_unsteady: false,
        }
    }

    pub(super) fn forgo_probes_and_blame(&mut self) {
        (self.rules.may_sweep, self.is_unsteady) = (false, true);
    }

    pub(super) fn next(&mut self, rng: &mut impl Rng) -> Step {
        if self.credit > 0
            && self.asked_to_wait.is_none()
            && let Some(step) = self.gather(rng)
        {
            return step;
        }
        if self.in_flight > 0 {
            return Step::Wait;
        }
        self.regroup(rng).unwrap_or(Step::Done)
    }

    /// Answers [`Step::Read`]. `None` if there is no report to send.
    pub(super) fn read(&mut self, report: Option<(usize, Standing)>) {
        let Some(position) = self.batch.pop() else { return };
        if let Some((size, standing)) = report {
            let goes_alone = standing.is_suspect || !self.rules.is_batched;
            let batch_limit = if goes_alone { 1 } else { MAX_BATCH_REPORTS };
            self.entries[position] =
                Entry { standing, size: Some(size), batch_limit, failures: 0, verdict: None };
            self.batch.push(position);
        }
    }

    /// Answers [`Step::Probe`].
    pub(super) fn probed(&mut self, is_up: bool) {
        self.probe = Some(is_up);
        if is_up {
            self.credit = WINDOW;
        }
    }

    /// Ends a [`Step::Upload`], with a verdict for each of its reports.
    pub(super) fn hear(&mut self, batch: &[usize], verdicts: &[Verdict]) {
        self.in_flight -= 1;
        let is_witness = self.verdict(batch[0]) == Some(Verdict::Taken);
        match verdicts[0] {
            Verdict::Busy(wait) => self.asked_to_wait = self.asked_to_wait.max(Some(wait)),
            Verdict::Failed(latest) => {
                self.trouble = Some(Trouble { latest, has_tried_witness: is_witness });
                self.is_unsteady |= is_witness;
                self.credit += mem::take(&mut self.samples);
            }
            _ => (self.trouble, self.samples, self.credit) = (None, 0, WINDOW - self.in_flight),
        }
        if !is_witness {
            // From the last, so that those which return to the line keep their order.
            for (&position, &verdict) in batch.iter().zip(verdicts).rev() {
                self.note(position, verdict, batch.len());
            }
        }
    }

    /// The latest, if the report was uploaded.
    pub(super) fn verdict(&self, position: usize) -> Option<Verdict> {
        self.entries[position].verdict
    }

    /// Whether the report kept failing in this run, while others got through.
    pub(super) fn is_to_blame(&self, position: usize) -> bool {
        let Entry { verdict, failures, standing, .. } = self.entries[position];
        let has_failed = match verdict {
            Some(Verdict::TooEarly { is_far_ahead }) => is_far_ahead,
            Some(Verdict::Failed(_)) if standing.is_on_last_chance => failures >= LAST_TRIES,
            Some(Verdict::Failed(_)) => failures > 0,
            _ => false,
        };
        has_failed && self.can_blame() && self.trouble.is_none()
    }

    /// Whether the run ended on a failure.
    pub(super) fn has_stalled(&self) -> bool {
        self.trouble.is_some()
    }

    /// Whether every report was tried beside a Leader that answered probes.
    pub(super) fn has_swept(&self) -> bool {
        let was_tried = |&position: &usize| self.entries[position].failures > 0;
        self.probe == Some(true) && self.line.iter().all(was_tried)
    }

    /// Takes reports from the line until an upload is full, or one must be read.
    fn gather(&mut self, rng: &mut impl Rng) -> Option<Step> {
        loop {
            if let Some(&newest) = self.batch.last() {
                if self.entries[newest].size.is_none() {
                    return Some(Step::Read(newest));
                }
                if self.batch.len() > 1 && !self.fits(self.batch.len()) {
                    self.batch.pop();
                    self.line.push(newest);
                    break;
                }
                if self.trouble.is_some() || !self.fits(self.batch.len() + 1) {
                    break;
                }
            }
            let Some(position) = self.pick(rng) else { break };
            self.batch.push(position);
        }
        let batch = mem::take(&mut self.batch);
        (!batch.is_empty()).then(|| {
            self.credit -= 1;
            self.start(batch)
        })
    }

    /// Whether the batch may have `count` reports, by those that are in it.
    fn fits(&self, count: usize) -> bool {
        let entries = || self.batch.iter().map(|&position| &self.entries[position]);
        entries().all(|entry| count <= entry.batch_limit)
            && entries().filter_map(|entry| entry.size).sum::<usize>() <= MAX_BATCH_BYTES
    }

    /// Refused reports mostly stand together, so after a failure the next come from all over the
    /// line: from its end, its front, and anywhere, in turn.
    fn pick(&mut self, rng: &mut impl Rng) -> Option<usize> {
        if self.trouble.is_none() {
            return self.line.pop();
        }
        let last = self.line.len().checked_sub(1)?;
        let index = match self.credit % 3 {
            2 => 0,
            1 => last,
            _ => rng.next_u32() as usize % (last + 1),
        };
        Some(self.line.remove(index))
    }

    fn start(&mut self, batch: Vec<usize>) -> Step {
        self.in_flight += 1;
        Step::Upload(batch)
    }

    fn note(&mut self, position: usize, verdict: Verdict, batch_size: usize) {
        let entry = &mut self.entries[position];
        entry.verdict = Some(verdict);
        match verdict {
            Verdict::Busy(_) => self.line.push(position),
            Verdict::BatchRefused | Verdict::Failed(_) if batch_size > 1 => {
                entry.batch_limit = (batch_size / PARTS).max(1);
                self.line.push(position);
            }
            Verdict::Failed(_) => {
                entry.failures += 1;
                // Twice running, or a network that loses every other request would condemn it.
                if entry.failures.is_multiple_of(2) && self.needs_last_try(position) {
                    self.line.push(position);
                }
            }
            Verdict::Taken => {
                self.is_unsteady |= entry.failures > 0 || entry.standing.is_suspect;
                self.witness = Some(position);
                self.backoff = Backoff::new(self.rules.retries);
            }
            _ => {}
        }
    }

    /// With nothing in flight, and no credit or no line: what could still get a report through?
    fn regroup(&mut self, rng: &mut impl Rng) -> Option<Step> {
        if let Some(asked) = self.asked_to_wait {
            let wait = self.backoff.next(asked, rng)?;
            (self.asked_to_wait, self.credit) = (None, 1);
            return Some(Step::Sleep(wait));
        }
        let Some(Trouble { latest, has_tried_witness }) = self.trouble else {
            self.line_up_retries()?;
            return Some(Step::Sleep(self.backoff.next(Duration::ZERO, rng).unwrap_or_default()));
        };
        if let Some(witness) = self.witness.filter(|_| !has_tried_witness) {
            return Some(self.start(vec![witness]));
        }
        let may_be_a_refusal = matches!(latest, Failure::NoAnswer | Failure::TooLarge);
        let is_probe_due = self.probe.is_none_or(|has_passed| has_passed && !self.line.is_empty());
        if self.rules.may_sweep && may_be_a_refusal && is_probe_due {
            return Some(Step::Probe);
        }
        self.retry_one(latest, rng).map(Step::Sleep)
    }

    /// Prepares one more request, to see whether an outage has passed, and gives the wait before it.
    fn retry_one(&mut self, latest: Failure, rng: &mut impl Rng) -> Option<Duration> {
        let wait = self.backoff.next(Duration::ZERO, rng).filter(|_| may_pass(latest))?;
        if self.witness.is_some() {
            self.trouble = Some(Trouble { latest, has_tried_witness: false });
        } else {
            if self.line.is_empty() {
                self.line_up_retries()?;
            }
            self.credit = 1;
        }
        Some(wait)
    }

    /// `None` if no report is worth another try.
    fn line_up_retries(&mut self) -> Option<()> {
        for (position, entry) in self.entries.iter().enumerate().rev() {
            let has_retries = matches!(entry.verdict, Some(Verdict::Failed(why)) if may_pass(why))
                && entry.failures <= self.rules.retries
                && !entry.standing.is_suspect;
            if has_retries || self.needs_last_try(position) {
                self.line.push(position);
            }
        }
        (!self.line.is_empty()).then_some(())
    }

    fn needs_last_try(&self, position: usize) -> bool {
        let Entry { standing, verdict, failures, .. } = self.entries[position];
        matches!(verdict, Some(Verdict::Failed(_)))
            && standing.is_on_last_chance
            && failures < LAST_TRIES
            && self.can_blame()
    }

    fn can_blame(&self) -> bool {
        self.witness.is_some() && !self.is_unsteady
    }
}

fn may_pass(failure: Failure) -> bool {
    matches!(failure, Failure::NoAnswer | Failure::ServerError)
}
