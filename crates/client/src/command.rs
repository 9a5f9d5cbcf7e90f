//! What a client asks of the page. `P` is a file or a buffer, which the client never looks into.

use notebook::Result;
use notebook::protocol::{Answer, Request};
use notebook::result::CellResult;

/// One thing to do.
#[derive(Debug)]
pub enum Command<P> {
    /// Ends the table worker, if there is one, and starts another.
    StartTables,
    EndTables,
    Send(Request, Option<P>),
    /// Each trainer is known by its place in the pool.
    StartTrainer(usize),
    EndTrainer(usize),
    Train(usize, P),
    /// Call `run` once the edits pause. This replaces any earlier such wait.
    RunAfterPause,
    /// Call `warm_up` when the page has nothing else to do.
    WarmUpSoon,
    /// Fetch the map files, and call `maps_fetched`.
    FetchMaps,
    /// Note somewhere that outlives the tab which cell is running, if any.
    NoteWorking(Option<String>),
    /// Settle the question with this ticket.
    Answer(u32, Result<Answered<P>>),
    Show(Change),
}

/// The worker's answer to a question.
#[derive(Debug)]
pub struct Answered<P> {
    pub answer: Answer,
    pub bytes: Option<P>,
}

/// How far a cell has come.
#[derive(Clone, Debug, PartialEq)]
pub struct Progress {
    pub doing: String,
    /// `None` if that cannot be told.
    pub share: Option<f64>,
}

/// A change in what the page shows. Cells are named by id.
#[derive(Debug)]
pub enum Change {
    /// These cells, and no others, wait for results.
    Pending(Vec<String>),
    /// These cells wait for results too.
    Outdated(Vec<String>),
    Progress(String, Progress),
    NoProgress,
    Finished(String, Box<CellResult>),
    /// The cell goes on waiting for its result.
    Provisional(String, Box<CellResult>),
    /// Something that no cell is to blame for.
    Problem(String),
}
