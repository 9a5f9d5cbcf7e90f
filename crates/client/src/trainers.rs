//! The pool of training workers. The page only carries bytes between them and the table worker.

use crate::command::{Change, Command, Progress};

/// The largest pool.
pub const MOST_TRAINERS: usize = 8;

/// One part of a job.
#[derive(Clone)]
pub struct Task {
    pub job: u32,
    pub part: usize,
    pub parts: usize,
    pub cell: String,
    pub doing: String,
}

#[derive(Clone, Default)]
enum Trainer {
    #[default]
    Absent,
    Idle,
    Busy {
        task: Task,
        done: f64,
    },
}

pub struct Pool {
    trainers: Vec<Trainer>,
}

impl Pool {
    /// With no trainer started yet.
    pub fn new(size: usize) -> Self {
        Self {
            trainers: vec![Trainer::Absent; size.clamp(1, MOST_TRAINERS)],
        }
    }

    /// How many trainers it can have.
    pub fn size(&self) -> usize {
        self.trainers.len()
    }

    fn staff<P>(&mut self, place: usize, out: &mut Vec<Command<P>>) {
        if let Trainer::Absent = self.trainers[place] {
            self.trainers[place] = Trainer::Idle;
            out.push(Command::StartTrainer(place));
        }
    }

    /// Starts every trainer that is not running.
    pub fn warm_up<P>(&mut self, out: &mut Vec<Command<P>>) {
        for place in 0..self.size() {
            self.staff(place, out);
        }
    }

    /// The table worker never has more tasks out than there are trainers.
    pub fn start<P>(&mut self, task: Task, bytes: P, out: &mut Vec<Command<P>>) {
        let is_free = |trainer: &Trainer| !matches!(trainer, Trainer::Busy { .. });
        let place = self
            .trainers
            .iter()
            .position(is_free)
            .expect("a trainer is free");
        self.staff(place, out);
        self.trainers[place] = Trainer::Busy { task, done: 0.0 };
        out.push(Command::Train(place, bytes));
        self.progressed(place, 0.0, out);
    }

    /// Training cannot be interrupted, so a trainer whose job is not wanted is ended.
    pub fn abandon<P>(&mut self, job: u32, out: &mut Vec<Command<P>>) {
        for place in 0..self.size() {
            if matches!(&self.trainers[place], Trainer::Busy { task, .. } if task.job == job) {
                self.end(place, out);
            }
        }
    }

    pub fn end_all<P>(&mut self, out: &mut Vec<Command<P>>) {
        for place in 0..self.size() {
            self.end(place, out);
        }
    }

    /// Gives the task that it had, if any.
    pub fn end<P>(&mut self, place: usize, out: &mut Vec<Command<P>>) -> Option<Task> {
        let task = match std::mem::take(&mut self.trainers[place]) {
            Trainer::Absent => return None,
            Trainer::Idle => None,
            Trainer::Busy { task, .. } => Some(task),
        };
        out.push(Command::EndTrainer(place));
        task
    }

    /// Frees a trainer, and gives the task that it had.
    pub fn finished(&mut self, place: usize) -> Option<Task> {
        let Trainer::Busy { task, .. } = self.trainers[place].clone() else {
            return None;
        };
        self.trainers[place] = Trainer::Idle;
        Some(task)
    }

    /// Shows how far the whole job has come.
    pub fn progressed<P>(&mut self, place: usize, share: f64, out: &mut Vec<Command<P>>) {
        let Trainer::Busy { task, done } = &mut self.trainers[place] else {
            return;
        };
        *done = share;
        let own = task.clone();
        let (mut started, mut left) = (0, 0.0);
        for trainer in &self.trainers {
            if let Trainer::Busy { task, done } = trainer
                && task.job == own.job
            {
                started = started.max(task.part + 1);
                left += 1.0 - done;
            }
        }
        let share = Some((started as f64 - left) / own.parts as f64);
        out.push(Command::Show(Change::Progress(
            own.cell,
            Progress {
                doing: own.doing,
                share,
            },
        )));
    }
}
