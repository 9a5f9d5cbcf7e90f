//! `quern`: the page's engine on the command line.

mod files;
mod show;

use clap::{Args, Parser, Subcommand, ValueEnum};
use engine::Session;
use notebook::protocol::{Answer, Library, Question, TableFormat};
use notebook::result::Status;
use notebook::{Cell, Json, Notebook, Problem, Result, json};
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

#[derive(Parser)]
#[command(name = "quern", version, about)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Args)]
struct Showing {
    /// Print JSON, not tables
    #[arg(long)]
    json: bool,
    /// The most rows to print [default: 1000 as JSON, else 20]
    #[arg(long)]
    limit: Option<usize>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Export {
    /// A script for pandas and scikit-learn
    Pandas,
    /// The same, as a Jupyter notebook
    PandasJupyter,
    /// A script for Apache Spark
    Pyspark,
    /// PySpark, as a Jupyter notebook
    Jupyter,
    /// A report
    Html,
    /// One HTML file with the engine, the data and the notebook
    App,
    /// The tables that readers see, a sheet for each
    Xlsx,
}

#[derive(Subcommand)]
enum Command {
    /// Read a data file, and show the table and how it was read
    Inspect {
        file: PathBuf,
        #[command(flatten)]
        showing: Showing,
    },
    /// Query data files
    Sql {
        query: String,
        /// A file, and its name in the query
        #[arg(long = "table", value_name = "NAME=FILE")]
        tables: Vec<String>,
        #[command(flatten)]
        showing: Showing,
    },
    /// Run a notebook or a bundle
    Run {
        notebook: PathBuf,
        /// Where the data files are [default: beside the notebook]
        #[arg(long)]
        data_dir: Option<PathBuf>,
        /// Give a control a value. Repeat it for a multiple choice; dates are FROM..TO
        #[arg(long = "set", value_name = "NAME=VALUE")]
        settings: Vec<String>,
        /// Write each cell's table, and each trained model, into this folder
        #[arg(long)]
        out: Option<PathBuf>,
        /// The format of those tables
        #[arg(long, default_value = "csv")]
        #[arg(value_parser = TableFormat::ALL.map(TableFormat::extension))]
        format: String,
        #[command(flatten)]
        showing: Showing,
    },
    /// Score a data file with a saved model
    Predict {
        model: PathBuf,
        file: PathBuf,
        /// Write the whole table to this file, in the format that its name ends in
        #[arg(long)]
        out: Option<PathBuf>,
        #[command(flatten)]
        showing: Showing,
    },
    /// Write a notebook to standard output as a script, a report, an app or a workbook
    Export {
        notebook: PathBuf,
        #[arg(long)]
        to: Export,
        /// Where the data files are [default: beside the notebook]
        #[arg(long)]
        data_dir: Option<PathBuf>,
        /// Give a control a value. Repeat it for a multiple choice; dates are FROM..TO
        #[arg(long = "set", value_name = "NAME=VALUE")]
        settings: Vec<String>,
        /// For an app, the folder of the built site
        #[arg(long, required_if_eq("to", "app"))]
        site: Option<PathBuf>,
        /// Put in an app the rows and columns that no result needs, too
        #[arg(long)]
        all_data: bool,
    },
}

fn print(bytes: &[u8]) -> Result<()> {
    match std::io::stdout().write_all(bytes) {
        Err(error) if error.kind() != std::io::ErrorKind::BrokenPipe => Err(Problem::new(format!(
            "The output could not be written: {error}."
        ))),
        _ => Ok(()),
    }
}

/// The problems of the cells that have one of their own.
fn problems(session: &Session, with_ids: bool) -> Result<()> {
    let told = |cell: &Cell| {
        let problem = session
            .result(&cell.id)
            .filter(|result| result.status == Status::Error)?
            .problem
            .as_ref()?;
        Some(if with_ids {
            format!("cell {}: {problem}", cell.id)
        } else {
            problem.to_string()
        })
    };
    let all: Vec<String> = session.notebook().cells.iter().filter_map(told).collect();
    if all.is_empty() {
        Ok(())
    } else {
        Err(Problem::new(all.join("\n")))
    }
}

/// Reads files, and shows the last of them or else a query over them.
fn query(tables: &[(&str, &Path)], query: Option<&str>, showing: &Showing) -> Result<()> {
    let mut session = Session::default();
    let mut notebook = Notebook::new("");
    for (id, path) in tables {
        let name = path.to_string_lossy();
        session.add_file(&name, files::open(path)?);
        notebook
            .cells
            .push(Cell::new(id, "source", json!({ "file": name })));
    }
    if tables.is_empty() {
        // A query of constants needs no table, but a cell needs an input.
        session.add_file("none", std::rc::Rc::new(b"none\n".to_vec()));
        notebook
            .cells
            .push(Cell::new("input", "source", json!({"file": "none"})));
    }
    let id = query.map_or_else(
        || tables[0].0.into(),
        |query| {
            notebook.insert(
                usize::MAX,
                Cell::new("query", "sql", json!({ "query": query })),
            )
        },
    );
    run_and_show(&mut session, &notebook, &id, showing)
}

fn run_and_show(
    session: &mut Session,
    notebook: &Notebook,
    id: &str,
    showing: &Showing,
) -> Result<()> {
    session.run(notebook);
    problems(session, false)?;
    let text = if showing.json {
        show::json(session, id, showing.limit).to_string() + "\n"
    } else {
        show::text(session, id, showing.limit)
    };
    print(text.as_bytes())
}

fn predict(model: &Path, file: &Path, out: Option<&Path>, showing: &Showing) -> Result<()> {
    let (mut session, mut notebook) = (Session::default(), Notebook::new(""));
    let [model_name, file_name] = [model, file].map(Path::to_string_lossy);
    session.add_file(&model_name, files::open(model)?);
    session.add_file(&file_name, files::open(file)?);
    notebook.cells = vec![
        Cell::new("file", "source", json!({"file": file_name})),
        Cell::new(
            "scored",
            "predict",
            json!({"from": "file", "file": model_name}),
        ),
    ];
    run_and_show(&mut session, &notebook, "scored", showing)?;
    out.map_or(Ok(()), |path| {
        files::write_table(&mut session, "scored", path)
    })
}

fn run(
    mut session: Session,
    out: Option<&Path>,
    format: TableFormat,
    showing: &Showing,
) -> Result<()> {
    let cells = session.notebook().cells.clone();
    if showing.json {
        let each = cells.iter().map(|cell| {
            (
                cell.id.clone(),
                show::cell_json(&mut session, &cell.id, showing.limit),
            )
        });
        print(format!("{}\n", json!({"cells": Json::Object(each.collect())})).as_bytes())?;
    } else {
        for cell in cells.iter().filter(|cell| cell.gives_table()) {
            print(
                format!(
                    "## {} [{}]\n{}\n",
                    show::inert(&cell.heading()),
                    show::inert(&cell.id),
                    show::text(&mut session, &cell.id, showing.limit)
                )
                .as_bytes(),
            )?;
        }
    }
    out.map_or(Ok(()), |folder| {
        files::write_tables(&mut session, folder, format)
    })?;
    problems(&session, true)
}

/// Says what an app will hold, and supplies the site's files. Gives the question that makes it.
fn ready_for_an_app(session: &mut Session, site: &Path, is_trimmed: bool) -> Result<Question> {
    if let (Answer::AppContents { data, assets }, _) =
        session.answer(Question::AppContents { is_trimmed })?
    {
        files::add_assets(session, site, &assets)?;
        for line in &data {
            eprintln!("inside: {}", show::inert(line));
        }
    }
    Ok(Question::App { is_trimmed })
}

fn execute(command: Command) -> Result<()> {
    match command {
        Command::Inspect { file, showing } => query(&[("file", &file)], None, &showing),
        Command::Sql {
            query: text,
            tables,
            showing,
        } => {
            let named = tables.iter().map(|each| {
                each.split_once('=')
                    .map(|(name, path)| (name, Path::new(path)))
                    .ok_or_else(|| {
                        Problem::new(format!("Write --table NAME=FILE, not --table {each}."))
                    })
            });
            let named = named.collect::<Result<Vec<_>>>()?;
            if let Some((name, _)) = named
                .iter()
                .enumerate()
                .find_map(|(at, each)| named[..at].iter().find(|other| other.0 == each.0))
            {
                notebook::refuse!("Two tables are called “{name}”. Give each its own name.");
            }
            query(&named, Some(&text), &showing)
        }
        Command::Run {
            notebook,
            data_dir,
            settings,
            out,
            format,
            showing,
        } => {
            let format = TableFormat::ALL
                .into_iter()
                .find(|each| each.extension() == format)
                .expect("the parser checked it");
            run(
                files::run_notebook(&notebook, data_dir.as_deref(), &settings)?,
                out.as_deref(),
                format,
                &showing,
            )
        }
        Command::Predict {
            model,
            file,
            out,
            showing,
        } => predict(&model, &file, out.as_deref(), &showing),
        Command::Export {
            notebook,
            to,
            data_dir,
            settings,
            site,
            all_data,
        } => {
            let mut session = files::run_notebook(&notebook, data_dir.as_deref(), &settings)?;
            problems(&session, true)?;
            let question = match to {
                Export::Html => Question::Report,
                Export::App => {
                    ready_for_an_app(&mut session, &site.unwrap_or_default(), !all_data)?
                }
                Export::Xlsx => {
                    let notebook = session.notebook();
                    let shown = notebook
                        .tiles()
                        .into_iter()
                        .map(|tile| &notebook.cells[tile.at]);
                    let cells = shown
                        .filter(|cell| cell.gives_table())
                        .map(|cell| cell.id.clone());
                    Question::Workbook {
                        cells: cells.collect(),
                    }
                }
                Export::Pandas => code(&mut session, Library::Pandas, false)?,
                Export::PandasJupyter => code(&mut session, Library::Pandas, true)?,
                Export::Pyspark => code(&mut session, Library::Spark, false)?,
                Export::Jupyter => code(&mut session, Library::Spark, true)?,
            };
            print(&session.answer(question)?.1.unwrap_or_default())
        }
    }
}

/// Tells what differs in a library, and gives the question for the notebook's code in it.
fn code(session: &mut Session, library: Library, jupyter: bool) -> Result<Question> {
    if let (Answer::Texts(gaps), _) = session.answer(Question::Gaps(library))? {
        for gap in &gaps {
            eprintln!("note: {}", show::inert(gap));
        }
    }
    Ok(Question::Code { library, jupyter })
}

fn main() -> ExitCode {
    // The engine turns a file-format crate's panic into a message of its own.
    let usual = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        if !engine::read::is_catching_panics() {
            usual(panic);
        }
    }));
    match execute(Arguments::parse().command) {
        Ok(()) => ExitCode::SUCCESS,
        Err(problem) => {
            eprintln!(
                "quern: {}",
                problem
                    .message
                    .lines()
                    .map(show::inert)
                    .collect::<Vec<_>>()
                    .join("\n")
            );
            ExitCode::FAILURE
        }
    }
}
