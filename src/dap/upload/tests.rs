use super::Failure::{NoAnswer, Other, ServerError, TooLarge};
use super::KeyNews::{MaybeWithdrawn, Withdrawn};
use super::Verdict::{BatchRefused, Busy, Failed, Refused, Replayed, Taken, TooEarly};
use super::*;
use crate::dap::messages::Id;
use crate::http::Request;

const NOW: Duration = Duration::from_hours(1000);

fn upload(reports: u8, is_batched: bool) -> Upload {
    let sent = |n| Sent { id: Id([n; 16]), time: NOW, leader_config_id: 7 };
    Upload {
        attempts: Attempts::new(Request::get(String::new(), ""), None, 0),
        reports: (0..reports).map(sent).collect(),
        is_batched,
        is_relayed: false,
        purpose: Purpose::Send,
    }
}

fn answer(status: u16, header: (&str, &str), body: impl Into<Vec<u8>>) -> Answer {
    Response { status, headers: vec![(header.0.into(), header.1.into())], body: body.into() }.into()
}

fn problem(status: u16, name: &str) -> Answer {
    let problem_type = Some(format!("urn:ietf:params:ppm:dap:error:{name}"));
    Answer { problem_type, ..answer(status, ("", ""), "") }
}

fn listed(report: u8, code: u8) -> Answer {
    answer(200, ("", ""), [&[report; 16][..], &[code]].concat())
}

#[test]
fn only_the_leaders_own_judgement_refuses_a_report() {
    let page = |status| answer(status, ("content-type", "text/html"), "\n<h1>No</h1>");
    let wait = |status, seconds| answer(status, ("retry-after", seconds), "");
    for (response, verdict, key_news) in [
        (answer(201, ("content-type", "text/html"), "OK"), Taken, None),
        (problem(400, "reportRejected"), Refused, None),
        (problem(404, "unrecognizedTask"), Refused, None),
        (problem(400, "outdatedConfig"), Refused, Some(Withdrawn)),
        (problem(400, "reportTooEarly"), TooEarly { is_far_ahead: false }, None),
        (problem(400, "unauthorizedRequest"), Failed(Other), None),
        (problem(500, "reportRejected"), Failed(ServerError), None),
        (problem(429, "reportRejected"), Busy(Duration::ZERO), None),
        (page(200), Failed(Other), None),
        (answer(200, ("content-type", "text/html"), "\u{feff}<html>"), Failed(Other), None),
        (answer(200, ("content-type", "Text/HTML"), "Log in <a>here</a>"), Failed(Other), None),
        (page(400), Failed(Other), None),
        (page(410), Failed(Other), None),
        (page(413), Failed(TooLarge), None),
        (page(501), Failed(Other), None),
        (wait(503, "0"), Failed(ServerError), None),
        (wait(503, "90"), Busy(Duration::from_secs(90)), None),
    ] {
        let outcome = upload(1, false).outcomes(Some(&response), NOW).remove(0);
        assert_eq!((outcome.verdict, outcome.key_news), (verdict, key_news), "{response:?}");
        assert_eq!(outcome.error.is_none(), verdict == Taken);
    }
    let silence = upload(1, false).outcomes(None, NOW).remove(0);
    assert_eq!((silence.verdict, silence.key_news), (Failed(NoAnswer), Some(MaybeWithdrawn)));
}

#[test]
fn each_report_of_a_batch_has_its_own_verdict() {
    for (response, now, verdicts) in [
        (listed(1, 2), NOW, [Taken, Replayed]),
        (listed(0, 1), NOW, [Refused, Taken]),
        (listed(0, 9), NOW / 2, [TooEarly { is_far_ahead: true }, Taken]),
        (listed(5, 1), NOW, [Failed(Other); 2]),
        (problem(400, "invalidMessage"), NOW, [BatchRefused; 2]),
    ] {
        let outcomes = upload(2, true).outcomes(Some(&response), now);
        assert_eq!(outcomes.iter().map(|outcome| outcome.verdict).collect::<Vec<_>>(), verdicts);
    }
}

#[test]
fn after_a_lost_answer_a_replay_is_a_success_and_nothing_is_resealed() {
    use rand_core::SeedableRng;

    for has_lost_answer in [false, true] {
        let mut upload = upload(1, true);
        if has_lost_answer {
            upload.attempts.next_delay(None, NOW, &mut rand_chacha::ChaCha8Rng::seed_from_u64(1));
        }
        let outcome = |code| upload.outcomes(Some(&listed(0, code)), NOW).remove(0);
        assert_eq!(outcome(2).verdict, if has_lost_answer { Taken } else { Replayed });
        assert_eq!(upload.needs_resealing(&outcome(11)), !has_lost_answer);
        assert!(!upload.needs_resealing(&outcome(5)));
    }
}

#[test]
fn only_a_first_send_is_resealed_and_only_a_kept_report_may_be_a_replay() {
    for (purpose, is_resealed, replay) in [
        (Purpose::Send, true, Replayed),
        (Purpose::SendResealed, false, Replayed),
        (Purpose::UploadKept, false, Taken),
        (Purpose::Deliver, false, Replayed),
    ] {
        let upload = Upload { purpose, ..upload(1, true) };
        let outcome = |code| upload.outcomes(Some(&listed(0, code)), NOW).remove(0);
        assert_eq!(
            (upload.needs_resealing(&outcome(11)), outcome(2).verdict),
            (is_resealed, replay)
        );
    }
}

#[test]
fn behind_a_relay_no_failure_leads_to_a_request_for_keys_at_once() {
    let upload = Upload { is_relayed: true, ..upload(1, false) };
    assert_eq!(upload.outcomes(None, NOW)[0].key_news, None);
    assert!(
        !upload.needs_resealing(&upload.outcomes(Some(&problem(400, "outdatedConfig")), NOW)[0])
    );
}
