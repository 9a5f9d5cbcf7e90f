//! The pool of training workers. The page only carries bytes between them and the table worker.

use super::channel::{Channel, Message};
use notebook::protocol::Request;
use std::cell::RefCell;
use wasm_bindgen::JsValue;

const MOST: usize = 8;

#[derive(Clone)]
pub struct Task {
    pub job: u32,
    pub part: usize,
    pub parts: usize,
    pub cell: String,
    pub doing: String,
}

struct Trainer {
    channel: Channel,
    /// With the share that is done.
    task: Option<(Task, f64)>,
}

thread_local!(static POOL: RefCell<[Option<Trainer>; MOST]> = RefCell::default());

/// One for each core, unless the address says `?trainers=N`.
pub fn count() -> usize {
    let window = gloo::utils::window();
    let chosen = window.location().search().ok().and_then(|search| search.strip_prefix("?trainers=")?.parse().ok());
    chosen.unwrap_or(window.navigator().hardware_concurrency() as usize).clamp(1, MOST)
}

fn trainer(slot: &mut Option<Trainer>, place: usize) -> &mut Trainer {
    slot.get_or_insert_with(|| Trainer {
        channel: Channel::open("trainer", move |message| receive(place, message)),
        task: None,
    })
}

pub fn warm_up() {
    POOL.with_borrow_mut(|pool| {
        pool.iter_mut().take(count()).enumerate().for_each(|(place, slot)| _ = trainer(slot, place))
    });
}

/// The table worker never has more tasks out than there are trainers.
pub fn start(task: Task, bytes: &JsValue) {
    POOL.with_borrow_mut(|pool| {
        let place = pool
            .iter()
            .position(|slot| slot.as_ref().is_none_or(|trainer| trainer.task.is_none()))
            .expect("a trainer is free");
        let trainer = trainer(&mut pool[place], place);
        trainer.channel.send(&JsValue::NULL, bytes);
        trainer.task = Some((task.clone(), 0.0));
    });
    report(&task);
}

pub fn abandon(job: u32) {
    let works_on_it = |trainer: &mut Trainer| trainer.task.as_ref().is_some_and(|(task, _)| task.job == job);
    POOL.with_borrow_mut(|pool| pool.iter_mut().for_each(|slot| drop(slot.take_if(works_on_it))));
}

pub fn stop_all() {
    POOL.take();
}

fn report(of: &Task) {
    let running: Vec<(usize, f64)> = POOL.with_borrow(|pool| {
        pool.iter()
            .flatten()
            .filter_map(|trainer| trainer.task.as_ref())
            .filter(|(task, _)| task.job == of.job)
            .map(|(task, share)| (task.part, *share))
            .collect()
    });
    let started = running.iter().map(|(part, _)| part + 1).max().unwrap_or(of.part + 1);
    let done = started as f64 - running.iter().map(|(_, share)| 1.0 - share).sum::<f64>();
    super::show_progress(&of.cell, Some(done / of.parts as f64), &of.doing);
}

fn receive(place: usize, message: Message) {
    let task = POOL.with_borrow_mut(|pool| {
        let trainer = pool[place].as_mut()?;
        match &message {
            Message::Value(share, bytes) if bytes.is_undefined() => {
                let (task, done) = trainer.task.as_mut()?;
                *done = share.as_f64().unwrap_or(0.0);
                Some(task.clone())
            }
            Message::Value(..) => trainer.task.take().map(|(task, _)| task),
            Message::Crash(_) => pool[place].take()?.task.map(|(task, _)| task),
        }
    });
    let Some(task) = task else { return };
    match message {
        Message::Value(_, bytes) if bytes.is_undefined() => report(&task),
        Message::Value(_, bytes) => super::send(&Request::Trained { job: task.job, part: task.part }, &bytes),
        Message::Crash(reason) => {
            super::hold(&task.cell, super::crashes::crash_message(&reason));
            super::run_now();
        }
    }
}
