use rand_chacha::ChaCha8Rng;
use rand_core::SeedableRng;
use zeroize::Zeroizing;

use super::*;
use crate::bounded::Bounded;
use crate::record::Record;

const DAY: u64 = 86_400;
const START: u64 = 20_000 * DAY;

fn value(elements: &[u128]) -> Value {
    Value(Zeroizing::new(elements.into()))
}

fn metric() -> Metric {
    Metric {
        shape: Shape { length: 2, max: 300, max_total: Some(400) },
        cover: value(&[0, 0]),
        combine: Combine::Sum,
        cap: Some(Cap { reports: Bounded::new(2).unwrap(), seconds: Bounded::MIN }),
        period: Bounded::new(DAY).unwrap(),
    }
}

fn rng() -> ChaCha8Rng {
    ChaCha8Rng::seed_from_u64(1)
}

/// The ticket, the stamp and the value of the report that is due at `now`.
fn claim(state: &mut State, now: u64) -> (u64, u64, Vec<u128>) {
    match state.next_step(&metric(), now, &mut ChaCha8Rng::seed_from_u64(now)) {
        Some(Step::Seal { ticket, time, value }) => (ticket, time, value.0.to_vec()),
        _ => panic!("no report is due"),
    }
}

fn due_at(moment: u64) -> State {
    State { report_at: Some(moment), ..State::new(&metric()) }
}

#[test]
fn a_late_timer_keeps_its_period_and_sleep_does_not() {
    let last_second = START + DAY - 1;
    for (late, period) in [(0, 0), (GRACE, 0), (GRACE + 1, 1), (5 * DAY, 5)] {
        assert_eq!(claim(&mut due_at(last_second), last_second + late).1, START + period * DAY);
    }
}

#[test]
fn only_the_latest_claim_counts_and_it_has_all_that_was_recorded() {
    let (metric, mut state) = (metric(), due_at(START));
    state.record(&metric, value(&[1, 0]));
    let (first, ..) = claim(&mut state, START);
    state.record(&metric, value(&[0, 2]));
    assert!(state.next_step(&metric, START + FIRST_RETRY - 1, &mut rng()).is_none());
    let now = START + 2 * FIRST_RETRY;
    let (second, _, sealed) = claim(&mut state, now);
    assert_eq!(sealed, [1, 2]);
    for (ticket, report) in [(first, b"1"), (second, b"2"), (second, b"3")] {
        state.commit(&metric, ticket, report.into(), now);
    }
    let step = state.next_step(&metric, now, &mut rng());
    assert!(matches!(step, Some(Step::Deliver { report, .. }) if report == b"2"));
}

#[test]
fn an_outage_that_is_over_does_not_slow_the_next_periods_retry() {
    for failures in [0, 1, 9] {
        let (metric, mut state, mut now) = (metric(), due_at(START), START);
        let (ticket, ..) = claim(&mut state, now);
        state.commit(&metric, ticket, Vec::new(), now);
        for _ in 0..=failures {
            now = state.plan(&metric, now, &mut rng());
            assert!(matches!(
                state.next_step(&metric, now, &mut rng()),
                Some(Step::Deliver { .. })
            ));
        }
        state.note_delivered();
        now = state.plan(&metric, now, &mut rng());
        claim(&mut state, now);
        let wait = state.plan(&metric, now, &mut rng()) - now;
        assert!((FIRST_RETRY..2 * FIRST_RETRY).contains(&wait), "{wait} s after {failures}");
    }
}

#[test]
fn erasing_leaves_the_queue_that_a_slow_page_may_still_fill() {
    let (metric, mut state) = (metric(), due_at(START));
    let (ticket, ..) = claim(&mut state, START);
    state.commit(&metric, ticket, b"report".into(), START);
    for _ in 0..2 {
        state.erase(&metric, true);
        assert_eq!(state.queue, 1);
    }
    assert!(state.plan(&metric, START, &mut rng()) >= START + DAY);
}

#[test]
fn served_periods_stay_served_and_a_far_future_does_not_swallow_the_present() {
    let (length, mut served) = (metric().period, Served::default());
    let days = || (0..100).flat_map(|day| [2 * day, 4000 + 3 * day]).map(|day| START + day * DAY);
    days().for_each(|time| served.add(Period::around(time, length)));
    assert_eq!(served.0.len(), 32);
    assert!(days().all(|time| served.overlaps(Period::around(time, length))));
    assert_eq!(served.first_free(START + 198 * DAY, length).start, START + 199 * DAY);
}

#[test]
fn values_of_another_shape_are_dropped_and_the_schedule_is_kept() {
    let (old, mut state) = (metric(), due_at(START));
    state.record(&old, value(&[1, 2]));
    let record = state.to_record(&old).unwrap();
    let new = Metric { shape: Shape { max: 299, ..old.shape }, ..metric() };
    for (metric, expected) in [(old, [1, 2]), (new, [0, 0])] {
        let mut state = State::open(Some(&record), &metric, START).unwrap();
        assert_eq!(claim(&mut state, START).2, expected);
    }
}

#[test]
fn no_changed_content_panics_or_gives_a_value_out_of_range() {
    let (metric, mut state) = (metric(), due_at(START));
    let (ticket, ..) = claim(&mut state, START);
    state.commit(&metric, ticket, Vec::new(), START);
    state.plan(&metric, START, &mut rng());
    state.record(&metric, value(&[200, 200]));
    let (ticket, ..) = claim(&mut state, START + 2 * DAY);
    let record = state.to_record(&metric).unwrap();
    let Record::Current(content) = Record::open(&record) else { panic!("it does not open") };

    let mut reports = 0;
    for index in 0..content.len() {
        let (head, tail) = (&content[..index], &content[index + 1..]);
        for parts in
            [[head, &[], &[]], [head, &[0], tail], [head, &[1], tail], [head, &[255], tail]]
        {
            let now = START + 3 * DAY;
            let mut state = State::open(Some(&Record::seal(&parts)), &metric, now).unwrap();
            state.record(&metric, value(&[100, 100]));
            if let Some(Step::Seal { value, .. }) = state.next_step(&metric, now, &mut rng()) {
                assert!(value.0.iter().all(|&n| n <= 300) && value.0.iter().sum::<u128>() <= 400);
                reports += 1;
            }
            state.commit(&metric, ticket, Vec::new(), now);
            state.to_record(&metric).unwrap();
        }
    }
    assert!(reports > content.len());
}
