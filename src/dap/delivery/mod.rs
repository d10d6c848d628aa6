//! Getting many reports to the Leader, and settling which of them stay queued.
//!
//! The [schedule](Step) says what to send. This joins it to what earlier flushes have left.

mod history;
mod schedule;

use rand_core::Rng;

pub use self::history::History;
use self::history::Mark;
pub use self::schedule::Step;
use self::schedule::{Rules, Schedule, Standing};
use super::Draft;
use super::messages::ReportId;
use super::upload::Verdict;
use crate::prelude::*;

/// A report is given up in the flush that would be its last strike.
const STRIKES: u8 = 5;
/// After so many flushes that stalled, the next tries every report: each is tried within three.
const STALLS_BEFORE_SWEEP: u8 = 2;
/// About how often a run saves its failures, at most.
const SAVES: usize = 128;

/// One `flush` or `uploadAll`.
pub struct Delivery {
    schedule: Schedule,
    /// As it was at the start. `None` for reports that the caller holds, which have no later run.
    history: Option<History>,
    reports: Vec<Report>,
    is_batched: bool,
    /// Reports that were not taken, of which the stored history may not know.
    unsaved: Vec<usize>,
    must_save: bool,
}

#[derive(Clone, Copy, Default)]
struct Report {
    slot: u32,
    /// Once it is read.
    id: Option<ReportId>,
    /// This run is among its mark's offers.
    is_announced: bool,
    /// An upload of this run may have brought it, though no answer said so.
    may_have_arrived: bool,
}

/// Why a report leaves at the end of a run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fate {
    /// The Leader has it from another run.
    Delivered,
    /// The Leader has said no.
    Refused,
    /// It kept failing while others got through.
    GivenUp,
}

impl Delivery {
    /// For the reports in these rising slots, of which those that were tried before go last.
    /// Without a history they are the caller's, who may have uploaded them before.
    pub fn new(draft: &Draft, retries: u32, slots: &[u32], history: Option<History>) -> Self {
        let (mut reports, mut order, mut tried) = (Vec::new(), Vec::new(), Vec::new());
        for (position, &slot) in slots.iter().enumerate() {
            reports.push(Report { slot, may_have_arrived: history.is_none(), ..Report::default() });
            let was_tried = history.as_ref().is_some_and(|history| history.at(slot).is_some());
            if was_tried { &mut tried } else { &mut order }.push(position);
        }
        order.append(&mut tried);
        let is_batched = draft.upload.is_batched;
        let may_sweep = history.as_ref().is_none_or(|past| past.stalls >= STALLS_BEFORE_SWEEP);
        let schedule = Schedule::new(Rules { is_batched, retries, may_sweep }, order);
        Self { schedule, history, reports, is_batched, unsaved: Vec::new(), must_save: false }
    }

    /// For uploads through a relay. No direct request may follow one, and the relay could make any
    /// report fail, so that says nothing against the report.
    pub fn set_relayed(&mut self) {
        self.schedule.forgo_probes_and_blame();
    }

    /// Must not be called again after [`Step::Done`].
    pub fn next(&mut self, rng: &mut impl Rng) -> Step {
        if core::mem::take(&mut self.must_save) {
            self.unsaved.clear();
        }
        let step = self.schedule.next(rng);
        if let Step::Upload(batch) = &step {
            self.must_save = self.unsaved.len() > self.reports.len() / SAVES
                || batch.iter().any(|&position| self.is_unannounced(position));
        }
        step
    }

    /// Answers [`Step::Read`] with the report's ID and size, or `None` if there is none to send.
    pub fn read(&mut self, position: usize, found: Option<(ReportId, usize)>) {
        self.reports[position].id = found.map(|(id, _)| id);
        let standing = self.standing(position);
        self.schedule.read(found.map(|(_, size)| (size, standing)));
    }

    /// Answers [`Step::Probe`] with the status that came, if any did. It need not be a success, as
    /// a Leader whose keys are pinned need not serve them.
    pub fn probed(&mut self, status: Option<u16>) {
        self.schedule.probed(status.is_some_and(|status| status < 500 && status != 429));
    }

    /// Whether the history must be [brought up to date](Self::save) before the latest upload starts.
    ///
    /// In DAP-18 it must tell of the upload, since `report_replayed` is a success only for a report
    /// that was offered before. And it is told of failures now and then, so that flushes which are
    /// all cut short do not all begin with the same reports.
    pub fn must_save(&self) -> bool {
        self.must_save
    }

    /// Changes the history as it is stored now. The host may have to do that more than once.
    pub fn save(&self, batch: &[usize], stored: &mut History) {
        for &position in batch.iter().chain(&self.unsaved) {
            let Report { slot, id: Some(id), .. } = self.reports[position] else { continue };
            let mark = stored.of(slot, id);
            let offers = mark.offers.saturating_add(self.is_unannounced(position).into());
            stored.put(Mark { offers, ..mark });
        }
    }

    /// Ends a [`Step::Upload`], and gives the positions of the reports that have just got through.
    /// `may_have_arrived` is true if the request may have had an effect that no answer shows.
    pub fn hear(
        &mut self,
        batch: &[usize],
        verdicts: &[Verdict],
        may_have_arrived: bool,
    ) -> Vec<usize> {
        let (mut heard, mut taken) = (Vec::new(), Vec::new());
        for (&position, &verdict) in batch.iter().zip(verdicts) {
            let report = &mut self.reports[position];
            report.is_announced = self.is_batched;
            report.may_have_arrived |= may_have_arrived;
            let is_there = verdict == Verdict::Replayed && report.may_have_arrived;
            let verdict = if is_there { Verdict::Taken } else { verdict };
            match (self.schedule.verdict(position), verdict) {
                (Some(Verdict::Taken), _) | (_, Verdict::Busy(_)) => {}
                (_, Verdict::Taken) => taken.push(position),
                (None, _) => self.unsaved.push(position),
                _ => {}
            }
            heard.push(verdict);
        }
        self.schedule.hear(batch, &heard);
        taken
    }

    /// After the run: the reports that now leave, and the history to store in place of `stored`.
    pub fn conclude(&self, stored: &History) -> (Vec<(usize, Fate)>, History) {
        let (mut fates, mut marks) = (Vec::new(), Vec::new());
        for (position, report) in self.reports.iter().enumerate() {
            let Some((id, verdict)) = report.id.zip(self.schedule.verdict(position)) else {
                marks.extend(stored.at(report.slot));
                continue;
            };
            let mark = self.updated(position, stored.of(report.slot, id));
            let fate = match verdict {
                Verdict::Taken => continue,
                Verdict::Replayed if mark.offers > 0 => Fate::Delivered,
                Verdict::Replayed | Verdict::Refused => Fate::Refused,
                Verdict::TooEarly { .. } if self.history.is_none() => Fate::Refused,
                _ if self.schedule.is_to_blame(position)
                    && self.standing(position).is_on_last_chance =>
                {
                    Fate::GivenUp
                }
                // The Leader's load is no reason to send it last next time.
                Verdict::Busy(_) if mark.offers == 0 && mark.strikes == 0 => continue,
                _ => {
                    marks.push(mark);
                    continue;
                }
            };
            fates.push((position, fate));
        }
        (fates, self.history_with(marks, stored))
    }

    fn is_unannounced(&self, position: usize) -> bool {
        self.is_batched && !self.reports[position].is_announced
    }

    fn standing(&self, position: usize) -> Standing {
        let Some(history) = &self.history else {
            return Standing { is_suspect: false, is_on_last_chance: true };
        };
        let Report { slot, id, .. } = self.reports[position];
        let strikes = id.map_or(0, |id| history.of(slot, id).strikes);
        Standing { is_suspect: strikes > 0, is_on_last_chance: strikes >= STRIKES - 1 }
    }

    fn updated(&self, position: usize, mark: Mark) -> Mark {
        let Report { is_announced, may_have_arrived, .. } = self.reports[position];
        let by_others = mark.offers.saturating_sub(is_announced.into());
        Mark {
            offers: by_others.saturating_add(may_have_arrived.into()),
            strikes: mark.strikes.saturating_add(self.schedule.is_to_blame(position).into()),
            ..mark
        }
    }

    fn history_with(&self, marks: Vec<Mark>, stored: &History) -> History {
        let one_more = u32::try_from(marks.len() + 1).unwrap_or(u32::MAX);
        let (stalls, room) = match (self.schedule.has_stalled(), self.schedule.has_swept()) {
            (true, true) => (0, one_more),
            (true, false) => (stored.stalls.saturating_add(1), stored.room),
            (false, _) => (0, stored.room.min(one_more)),
        };
        History { stalls, room, marks }
    }
}

#[cfg(test)]
mod tests;
