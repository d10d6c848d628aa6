//! Uploading reports, and what the Leader's answer means for each (section 4.4.2).

use core::time::Duration;

use super::messages::{Aggregator, ReportId, UploadErrors};
use super::problem::{
    OUTDATED_CONFIG, Problem, REPORT_REPLAYED, REPORT_TOO_EARLY, UNAUTHORIZED_REQUEST,
};
use super::{Answer, Attempts, Task};
use crate::http::Response;
use crate::prelude::*;
use crate::{Error, Result, ensure, text};

/// A report from further ahead than this will not be taken for a long time, if ever.
const FAR_AHEAD: Duration = Duration::from_hours(24);

/// One request to the Leader.
pub struct Upload {
    /// The request, and how it has fared.
    pub attempts: Attempts,
    /// It takes another way than requests for keys do, one that hides the client's address.
    pub is_relayed: bool,
    purpose: Purpose,
    reports: Vec<Sent>,
    is_batched: bool,
}

/// Which call an upload is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    /// `send`, with a report that has just been made.
    Send,
    /// `send`, with the report that replaces one for a withdrawn key.
    SendResealed,
    /// `upload`, with a report that the caller kept and may have uploaded before.
    UploadKept,
    /// A flush or `uploadAll`, whose [delivery](super::delivery) does the retries.
    Deliver,
}

/// What a report says of itself.
struct Sent {
    id: ReportId,
    /// From the Unix epoch.
    time: Duration,
    leader_config_id: u8,
}

/// What became of one report in an upload.
#[derive(Clone, Debug)]
pub struct Outcome {
    /// What that means for the report.
    pub verdict: Verdict,
    /// The answer in words, if there was one and it was no success.
    pub error: Option<Error>,
    /// What it tells of the Leader's key that the report was sealed to.
    pub key_news: Option<KeyNews>,
    /// That key's ID.
    pub config_id: u8,
}

/// What an answer, or the lack of one, means for a report.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// The Leader has it.
    Taken,
    /// The Leader has it if an earlier upload brought it, and has else discarded it.
    Replayed,
    /// The Leader will never take it.
    Refused,
    /// Its time has not come.
    TooEarly {
        /// By our own clock too, and by far.
        is_far_ahead: bool,
    },
    /// The Leader refused the whole request, perhaps for another report in it.
    BatchRefused,
    /// The server asks to be left alone, for at least so long.
    Busy(Duration),
    /// The Leader has not judged it.
    Failed(Failure),
}

/// Why there was no judgement.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Failure {
    /// An outage. Or a refusal, since Janus 0.7 sends those without CORS headers.
    NoAnswer,
    /// A 5xx that may pass.
    ServerError,
    /// A 413 from a proxy, which may well let smaller reports by.
    TooLarge,
    /// Any other answer: of a proxy, or about the caller's credentials.
    Other,
}

/// What was learnt of a key.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum KeyNews {
    /// The aggregator may no longer hold it.
    MaybeWithdrawn,
    /// The Leader says that it does not.
    Withdrawn,
}

impl Task {
    /// Starts to upload encoded reports, of which only DAP-18 takes more than one.
    pub fn upload(&self, encoded: &[Vec<u8>], purpose: Purpose, retries: u32) -> Result<Upload> {
        let (mut reports, mut body) = (Vec::new(), Vec::new());
        for bytes in encoded {
            let report = self.read_report(bytes)?;
            let seconds = report.header.time.saturating_mul(self.parameters.time_unit());
            reports.push(Sent {
                id: report.header.id,
                time: Duration::from_secs(seconds),
                leader_config_id: report.shares[0].config_id,
            });
            body.extend_from_slice(bytes);
        }
        let retries = if purpose == Purpose::Deliver { 0 } else { retries };
        Ok(Upload {
            purpose,
            reports,
            is_relayed: false,
            attempts: self.upload_request(body, retries),
            is_batched: self.parameters.draft.upload.is_batched,
        })
    }
}

impl Upload {
    /// One for each report. `answer` is that of the last attempt, if it got one.
    pub fn outcomes(&self, answer: Option<&Answer>, now: Duration) -> Vec<Outcome> {
        let for_all = |verdict, error: Option<Error>, key_news| {
            self.for_each_report(&|report| Outcome {
                verdict,
                error: error.clone(),
                key_news,
                ..report.taken()
            })
        };
        let Some(answer @ Answer { response, .. }) = answer else {
            // Through a relay, silence is no news: the Leader's refusals escape CORS there.
            let key_news = (!self.is_relayed).then_some(KeyNews::MaybeWithdrawn);
            return for_all(Verdict::Failed(Failure::NoAnswer), None, key_news);
        };
        // Any 2xx will do: Janus sends 200, not 201.
        if response.is_success() {
            return self.read_success(response, now).unwrap_or_else(|error| {
                for_all(Verdict::Failed(Failure::Other), Some(error), None)
            });
        }
        let problem = Problem::read(answer);
        let wait = response.retry_after(now);
        let verdict = match (problem.status, &self.reports[..]) {
            (_, [_]) if is_judgement(&problem) => {
                return self.for_each_report(&|report| self.judged(report, &problem, now));
            }
            _ if is_judgement(&problem) => Verdict::BatchRefused,
            (status, _) if status == 429 || wait > Some(Duration::ZERO) => {
                Verdict::Busy(wait.unwrap_or_default())
            }
            (500 | 502..=599, _) => Verdict::Failed(Failure::ServerError),
            (413, _) => Verdict::Failed(Failure::TooLarge),
            _ => Verdict::Failed(Failure::Other),
        };
        for_all(verdict, Some(self.error(&problem).with_retry_after(wait)), None)
    }

    /// Whether a new report is to take the place of one with this outcome, which happens once at
    /// most. Never if an attempt could have arrived, since both would then be counted. Nor behind
    /// a relay, where a request for keys at this moment would tie an address to the upload.
    pub fn needs_resealing(&self, outcome: &Outcome) -> bool {
        self.purpose == Purpose::Send
            && outcome.key_news == Some(KeyNews::Withdrawn)
            && !self.attempts.may_have_arrived()
            && !self.is_relayed
    }

    /// DAP-18 lists the reports that failed in its success.
    fn read_success(&self, response: &Response, now: Duration) -> Result<Vec<Outcome>> {
        let media_type = response.header("content-type").unwrap_or_default().to_ascii_lowercase();
        let is_of_type = |part| text::split(&media_type, part).is_some();
        let errors = UploadErrors::decode(if self.is_batched { &response.body } else { &[] })?;
        let is_ours = |id| self.reports.iter().any(|report| report.id == id);
        ensure!(
            is_of_type("ppm-dap") || errors.0.iter().all(|&(id, _)| is_ours(id)),
            Malformed,
            "the Leader's answer is neither empty nor a list of upload errors"
        );
        // The type alone would not do: some frameworks give it to a bare "OK".
        ensure!(
            !(is_of_type("text/html") && response.body.contains(&b'<')),
            Malformed,
            "a web page came in place of the Leader's answer; check its URL, and any proxy"
        );
        let outcome = |report: &Sent| match errors.0.iter().find(|(id, _)| *id == report.id) {
            Some(&(_, code)) => {
                self.judged(report, &Problem::from_report_error(response.status, code), now)
            }
            None => report.taken(),
        };
        Ok(self.for_each_report(&outcome))
    }

    fn for_each_report(&self, outcome: &dyn Fn(&Sent) -> Outcome) -> Vec<Outcome> {
        let mut outcomes = Vec::new();
        for report in &self.reports {
            outcomes.push(outcome(report));
        }
        outcomes
    }

    fn judged(&self, report: &Sent, problem: &Problem, now: Duration) -> Outcome {
        let may_be_there = self.attempts.may_have_arrived() || self.purpose == Purpose::UploadKept;
        let verdict = match problem.name {
            Some(REPORT_REPLAYED) if may_be_there => return report.taken(),
            Some(REPORT_REPLAYED) => Verdict::Replayed,
            Some(REPORT_TOO_EARLY) => {
                Verdict::TooEarly { is_far_ahead: report.time.saturating_sub(now) > FAR_AHEAD }
            }
            _ => Verdict::Refused,
        };
        let key_news = if problem.is(OUTDATED_CONFIG) {
            Some(KeyNews::Withdrawn)
        } else {
            // A new key may have taken the old one's ID.
            problem.is_about_decryption().then_some(KeyNews::MaybeWithdrawn)
        };
        Outcome { verdict, error: Some(self.error(problem)), key_news, ..report.taken() }
    }

    fn error(&self, problem: &Problem) -> Error {
        let may_have_arrived = self.attempts.may_have_arrived();
        let request =
            if may_have_arrived { "an upload that may have been counted" } else { "the upload" };
        problem.error(Aggregator::Leader, request)
    }
}

impl Sent {
    fn taken(&self) -> Outcome {
        let config_id = self.leader_config_id;
        Outcome { verdict: Verdict::Taken, error: None, key_news: None, config_id }
    }
}

/// Whether the Leader itself speaks, and of the reports. Only it names DAP's problems.
fn is_judgement(problem: &Problem) -> bool {
    (400..500).contains(&problem.status)
        && problem.status != 429
        && problem.name.is_some()
        && !problem.is(UNAUTHORIZED_REQUEST)
}

#[cfg(test)]
mod tests;
