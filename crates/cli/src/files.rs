//! The file system, which the engine never touches.

use engine::Session;
use engine::read::{
    File, {self},
};
use notebook::document::{BUNDLE_SUFFIX, FILE_SUFFIX, MODEL_SUFFIX, safe_stem};
use notebook::protocol::{Question, SITE, TableFormat};
use notebook::schema::unused_name;
use notebook::{MAP_FILES, Notebook, Problem, Result};
use std::io::{
    Read, Seek, {self},
};
use std::path::Path;
use std::rc::Rc;

const MAPS: [&[u8]; 2] = [
    include_bytes!("../maps/states.json"),
    include_bytes!("../maps/countries.json"),
];

struct OnDisk {
    file: std::fs::File,
    size: u64,
}

impl File for OnDisk {
    fn size(&self) -> u64 {
        self.size
    }

    fn read_at(&self, offset: u64, buffer: &mut [u8]) -> io::Result<()> {
        (&self.file).seek(io::SeekFrom::Start(offset))?;
        (&self.file).read_exact(buffer)
    }
}

fn failure(path: &Path) -> impl Fn(io::Error) -> Problem {
    move |error| Problem::new(format!("{}: {error}", path.display()))
}

pub fn open(path: &Path) -> Result<Rc<dyn File>> {
    let file = std::fs::File::open(path).map_err(failure(path))?;
    let about = file.metadata().map_err(failure(path))?;
    if about.is_file() {
        return Ok(Rc::new(OnDisk {
            file,
            size: about.len(),
        }));
    }
    // A pipe can be read only once.
    let mut all = vec![];
    file.take(engine::limits::TEXT_BYTES + 1)
        .read_to_end(&mut all)
        .map_err(failure(path))?;
    Ok(Rc::new(all))
}

/// Sets controls, each from its `NAME=VALUE`s.
fn set_controls(notebook: &mut Notebook, settings: &[String]) -> Result<()> {
    let parted = settings.iter().map(|each| {
        each.split_once('=')
            .ok_or_else(|| Problem::new(format!("Write --set NAME=VALUE, not --set {each}.")))
    });
    let pairs = parted.collect::<Result<Vec<_>>>()?;
    for (name, _) in &pairs {
        let own = pairs
            .iter()
            .filter(|(other, _)| notebook::lexer::same_name(name, other));
        notebook.set_control(name, &Vec::from_iter(own.map(|(_, value)| *value)))?;
    }
    Ok(())
}

/// Gives the session these files of a built site.
pub fn add_assets(session: &mut Session, site: &Path, names: &[String]) -> Result<()> {
    let folders = std::fs::read_dir(site)
        .map_err(failure(site))?
        .flatten()
        .map(|entry| entry.path());
    let page = std::fs::read_to_string(site.join("index.html")).unwrap_or_default();
    let is_current = |folder: &std::path::PathBuf| {
        let name = folder.file_name().unwrap_or_default().to_string_lossy();
        page.contains(&format!("{name}/boot.js"))
    };
    let Some(version) = folders.filter(|folder| folder.is_dir()).find(is_current) else {
        notebook::refuse!(
            "{} is not a built site. Give --site the folder that scripts/build writes.",
            site.display()
        )
    };
    for name in names {
        session.add_file(&format!("{SITE}{name}"), open(&version.join(name))?);
    }
    Ok(())
}

pub fn run_notebook(path: &Path, data_dir: Option<&Path>, settings: &[String]) -> Result<Session> {
    let (file, mut session) = (open(path)?, Session::default());
    let is_bundle = path.to_string_lossy().ends_with(BUNDLE_SUFFIX);
    let bytes = if is_bundle {
        let name = read::archive(file.clone())?
            .file_names()
            .find(|name| name.ends_with(FILE_SUFFIX) && !name.contains('/'))
            .map(String::from);
        read::unpacked(
            &file,
            &name.ok_or_else(|| Problem::new("The bundle holds no notebook."))?,
        )?
    } else {
        file.to_vec().map_err(failure(path))?
    };
    let mut notebook = Notebook::from_json(&String::from_utf8_lossy(&bytes))?;
    set_controls(&mut notebook, settings)?;
    for name in notebook.files() {
        // Only the base name counts, so that someone else's notebook cannot reach outside the data
        // folder.
        let beside = data_dir
            .or(path.parent())
            .unwrap_or(Path::new("."))
            .join(Path::new(&name).file_name().unwrap_or_default());
        let found = if is_bundle && data_dir.is_none() {
            read::unpacked(&file, &format!("data/{name}"))
                .map(|bytes| Rc::new(bytes) as Rc<dyn File>)
        } else {
            open(&beside)
        };
        match found {
            Ok(data) => session.add_file(&name, data),
            Err(problem) => {
                eprintln!(
                    "quern: {}. Say where the data is with --data-dir.",
                    crate::show::inert(&problem.message)
                )
            }
        }
    }
    for (name, bytes) in MAP_FILES.into_iter().zip(MAPS) {
        session.add_file(name, Rc::new(bytes.to_vec()));
    }
    session.run(&notebook);
    Ok(session)
}

pub fn write_tables(session: &mut Session, folder: &Path, format: TableFormat) -> Result<()> {
    std::fs::create_dir_all(folder).map_err(failure(folder))?;
    // A data file's name is never used, in case this is the data folder.
    let mut taken: Vec<String> = session
        .notebook()
        .files()
        .iter()
        .map(|name| name.to_lowercase())
        .collect();
    for cell in session
        .notebook()
        .cells
        .clone()
        .iter()
        .filter(|cell| cell.gives_table())
    {
        if session.output(&cell.id).is_err() {
            continue;
        }
        let named = |stem: &str| format!("{stem}.{}", format.extension());
        let name = named(&unused_name(&safe_stem(&cell.id), |stem| {
            taken.contains(&named(stem).to_lowercase())
        }));
        let path = folder.join(&name);
        write_table(session, &cell.id, &path)?;
        if let Ok((_, Some(model))) = session.answer(Question::Model {
            cell: cell.id.clone(),
        }) {
            let path = path.with_extension(&MODEL_SUFFIX[1..]);
            std::fs::write(&path, model).map_err(failure(&path))?;
        }
        taken.push(name.to_lowercase());
    }
    Ok(())
}

/// In the format that the path ends in.
pub fn write_table(session: &mut Session, cell: &str, path: &Path) -> Result<()> {
    let is_its_own = |format: &TableFormat| {
        path.extension()
            .is_some_and(|end| end.eq_ignore_ascii_case(format.extension()))
    };
    let Some(format) = TableFormat::ALL.into_iter().find(is_its_own) else {
        notebook::refuse!(
            "{} must end in .csv, .xlsx, .json or .parquet.",
            path.display()
        )
    };
    let (_, bytes) = session.answer(Question::Download {
        cell: cell.into(),
        format,
    })?;
    std::fs::write(path, bytes.unwrap_or_default()).map_err(failure(path))
}
