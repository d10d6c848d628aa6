//! Queues, written as one letter for each report, before Leaders that answer by those letters.

use alloc::collections::VecDeque;
use core::time::Duration;

use rand_chacha::ChaCha8Rng;
use rand_core::SeedableRng;

use super::*;
use crate::dap::messages::Id;
use crate::dap::upload::Failure::{NoAnswer, Other, ServerError};
use crate::dap::upload::Verdict::{Busy, Failed, Refused, Replayed, Taken, TooEarly};

fn by_letter(letter: char) -> Verdict {
    match letter {
        '.' => Taken,
        'h' => Failed(NoAnswer),
        '5' => Failed(ServerError),
        'r' => Refused,
        'p' => Replayed,
        'e' => TooEarly { is_far_ahead: false },
        'f' => TooEarly { is_far_ahead: true },
        _ => unreachable!(),
    }
}

struct World {
    draft: &'static Draft,
    queue: Vec<(u32, char)>,
    history: History,
    retries: u32,
    /// What becomes of a request in place of its reports' letters, by its number.
    fault: Box<dyn FnMut(usize) -> Option<Verdict>>,
    serves_keys: bool,
    rng: ChaCha8Rng,
}

#[derive(Debug, Default)]
struct Flushed {
    requests: usize,
    most_in_flight: usize,
    sent: usize,
    fates: Vec<Fate>,
}

impl World {
    fn new(draft: &str, letters: &str) -> Self {
        Self {
            draft: Draft::named(draft).unwrap(),
            queue: (0..).zip(letters.chars()).collect(),
            history: History::default(),
            retries: 3,
            fault: Box::new(|_| None),
            serves_keys: true,
            rng: ChaCha8Rng::seed_from_u64(1),
        }
    }

    fn letters(&self) -> String {
        self.queue.iter().map(|&(_, letter)| letter).collect()
    }

    fn add(&mut self, letter: char) {
        self.queue.push((self.queue.last().map_or(0, |&(slot, _)| slot + 1), letter));
    }

    fn flush(&mut self) -> Flushed {
        let slots: Vec<_> = self.queue.iter().map(|&(slot, _)| slot).collect();
        let history = History::read(&self.history.to_record().unwrap_or_default());
        self.run(Delivery::new(self.draft, self.retries, &slots, Some(history)))
    }

    fn upload_all(&mut self) -> Flushed {
        self.run(Delivery::new(self.draft, self.retries, &vec![0; self.queue.len()], None))
    }

    fn run(&mut self, mut delivery: Delivery) -> Flushed {
        let (mut flushed, mut gone) = (Flushed::default(), Vec::new());
        let mut in_flight = VecDeque::new();
        loop {
            match delivery.next(&mut self.rng) {
                Step::Read(at) => {
                    let id = Id(u128::from(self.queue[at].0).to_be_bytes());
                    delivery.read(at, Some((id, 200)));
                }
                Step::Upload(batch) => {
                    if delivery.must_save() {
                        delivery.save(&batch, &mut self.history);
                    }
                    flushed.requests += 1;
                    in_flight.push_back((self.answer(&batch, flushed.requests), batch));
                    flushed.most_in_flight = flushed.most_in_flight.max(in_flight.len());
                }
                Step::Wait => {
                    let (verdicts, batch) = in_flight.pop_front().unwrap();
                    let may_have_arrived = matches!(verdicts[0], Failed(NoAnswer | ServerError));
                    gone.extend(delivery.hear(&batch, &verdicts, may_have_arrived));
                }
                Step::Probe => {
                    flushed.requests += 1;
                    delivery.probed(self.serves_keys.then_some(200));
                }
                Step::Sleep(_) => assert!(in_flight.is_empty()),
                Step::Done => break,
            }
        }
        assert!(in_flight.is_empty());
        flushed.sent = gone.len();
        let (fates, history) = delivery.conclude(&self.history);
        self.history = history;
        gone.extend(fates.iter().map(|&(position, _)| position));
        flushed.fates = fates.iter().map(|&(_, fate)| fate).collect();
        let mut positions = 0..;
        self.queue.retain(|_| !gone.contains(&positions.next().unwrap()));
        flushed
    }

    /// A report that fails takes its whole request with it.
    fn answer(&mut self, batch: &[usize], number: usize) -> Vec<Verdict> {
        let verdicts: Vec<_> = batch.iter().map(|&at| by_letter(self.queue[at].1)).collect();
        let failure = verdicts.iter().copied().find(|verdict| matches!(verdict, Failed(_)));
        (self.fault)(number).or(failure).map_or(verdicts, |all| vec![all; batch.len()])
    }
}

const DRAFTS: [&str; 2] = ["dap-09", "dap-18"];

#[test]
fn a_sound_queue_takes_one_flush_and_leaves_no_history() {
    for (draft, requests, most_in_flight) in [("dap-09", 1000, 8), ("dap-18", 4, 3)] {
        let mut world = World::new(draft, &".".repeat(1000));
        let flushed = world.flush();
        assert_eq!((flushed.sent, flushed.requests), (1000, requests));
        assert_eq!((flushed.most_in_flight, world.history.to_record()), (most_in_flight, None));
    }
}

#[test]
fn each_good_report_is_sent_within_three_flushes_wherever_it_stands() {
    let hidden = |count| "h".repeat(count);
    for draft in DRAFTS {
        for (letters, flushes) in [
            ("h.....".into(), 1),
            (hidden(500) + ".", 1),
            (format!(".{}.{}", hidden(300), hidden(300)), 3),
            (format!("{}.{}", hidden(300), hidden(700)), 3),
            ("h.".repeat(100), 3),
            (format!("{}.{}", "5".repeat(40), "."), 1),
            ("reef5h.".repeat(30), 3),
        ] {
            let mut world = World::new(draft, &letters);
            let sent: usize = (0..flushes).map(|_| world.flush().sent).sum();
            assert_eq!(sent, letters.matches('.').count(), "{draft}: {letters}");
            let sent = World::new(draft, &letters).upload_all().sent;
            assert_eq!(sent, letters.matches('.').count(), "{draft}, as a list: {letters}");
        }
    }
}

#[test]
fn an_outage_costs_ten_requests_a_flush_and_no_report() {
    for draft in DRAFTS {
        for (fault, serves_keys, most) in [
            (Failed(NoAnswer), false, 10),
            (Failed(ServerError), true, 9),
            (Failed(Other), true, 6),
            (Busy(Duration::ZERO), true, 4),
            (Busy(Duration::from_hours(1)), true, 1),
        ] {
            let mut world = World::new(draft, &".".repeat(100));
            (world.fault, world.serves_keys) = (Box::new(move |_| Some(fault)), serves_keys);
            for _ in 0..30 {
                assert!(world.flush().requests <= most, "{draft}: {fault:?}");
            }
            assert!(world.upload_all().requests <= most);
            world.fault = Box::new(|_| None);
            assert_eq!(world.flush().sent, 100);
        }
    }
}

#[test]
fn an_outage_that_begins_in_mid_flush_is_held_against_no_report() {
    let mut world = World::new("dap-09", &".".repeat(400));
    world.serves_keys = false;
    world.fault = Box::new(|number| (number > 20).then_some(Failed(NoAnswer)));
    for _ in 0..10 {
        let Flushed { sent, requests, fates, .. } = world.flush();
        assert_eq!((sent, fates), (20, vec![]));
        assert!(requests <= 20 + 13);
    }
    assert!(world.history.marks.iter().all(|mark| mark.strikes == 0));
}

#[test]
fn a_report_is_given_up_in_its_fifth_flush_beside_others_that_get_through() {
    for draft in DRAFTS {
        for (letter, fate) in [('h', true), ('5', true), ('f', true), ('e', false)] {
            let mut world = World::new(draft, &String::from(letter));
            for _ in 0..20 {
                assert_eq!(world.flush().fates, [], "nothing shows that the Leader is up");
            }
            for flush in 1..=5 {
                world.add('.');
                let expected = if fate && flush == 5 { &[Fate::GivenUp][..] } else { &[] };
                assert_eq!(world.flush().fates, expected, "{draft}: {letter}, flush {flush}");
            }
        }
    }
}

#[test]
fn a_lossy_network_costs_no_report() {
    for (seed, retries) in (0..200).zip([0, 3].into_iter().cycle()) {
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        let mut world = World::new("dap-09", "");
        world.retries = retries;
        world.fault = Box::new(move |number| {
            let is_lost = if seed < 2 { number % 2 == 0 } else { rng.next_u32() % 2 == 0 };
            is_lost.then_some(Failed(NoAnswer))
        });
        for _ in 0..40 {
            world.add('.');
            assert_eq!(world.flush().fates, [], "seed {seed}");
        }
    }
}

#[test]
fn a_list_has_its_last_chance_at_once() {
    let mut world = World::new("dap-09", "h.re");
    assert_eq!(world.upload_all().fates, [Fate::GivenUp, Fate::Refused, Fate::Refused]);
    let mut world = World::new("dap-09", "hh");
    assert_eq!((world.upload_all().fates, world.letters()), (vec![], "hh".into()));
}

#[test]
fn a_queue_of_reports_that_all_fail_makes_room_for_one_more() {
    for (serves_keys, room) in [(true, 21), (false, 0)] {
        let mut world = World::new("dap-09", &"h".repeat(20));
        world.serves_keys = serves_keys;
        let rooms = [(); 3].map(|()| (world.flush(), world.history.room).1);
        assert_eq!(rooms, [0, 0, room]);
    }
}

#[test]
fn a_replay_is_a_success_only_for_a_report_that_may_have_arrived_before() {
    for (earlier, fate) in [
        (None, Fate::Refused),
        (Some(Busy(Duration::from_hours(1))), Fate::Refused),
        (Some(TooEarly { is_far_ahead: false }), Fate::Refused),
        (Some(Failed(NoAnswer)), Fate::Delivered),
    ] {
        let mut world = World::new("dap-18", "p");
        if earlier.is_some() {
            world.fault = Box::new(move |_| earlier);
            world.flush();
            world.fault = Box::new(|_| None);
        }
        assert_eq!(world.flush().fates, [fate], "after {earlier:?}");
    }
    assert_eq!(World::new("dap-18", "p").upload_all().sent, 1);
}
