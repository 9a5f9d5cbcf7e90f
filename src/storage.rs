//! Notebooks and their files in IndexedDB. docs/storage.md gives the layout, which later versions
//! must still read.

use js_sys::{Array, Promise};
use notebook::protocol::TRAININGS;
use serde::{Deserialize, Serialize};
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;
use web_sys::{
    Blob, DomException, IdbDatabase, IdbKeyRange, IdbObjectStore, IdbRequest, IdbTransaction,
    IdbTransactionMode,
};

const NOTEBOOKS: &str = "notebooks";
const FILES: &str = "files";

pub type Outcome<T> = Result<T, JsValue>;

#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Record {
    pub id: String,
    pub title: String,
    /// The notebook file's text.
    pub text: String,
    /// Goes up with every save, so that a tab can tell that another has written.
    pub revision: u32,
    /// Milliseconds since 1970.
    pub modified: f64,
    /// Names and sizes.
    pub files: Vec<(String, f64)>,
    /// The files that a newer one could not replace, for lack of room.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub outdated: Vec<String>,
}

pub fn explained(error: &JsValue) -> &'static str {
    match error
        .dyn_ref::<DomException>()
        .map(DomException::name)
        .as_deref()
    {
        Some("QuotaExceededError") => "This browser's storage is full",
        _ => "This browser's storage is blocked or unavailable",
    }
}

async fn finished(request: IdbRequest) -> Outcome<JsValue> {
    let done = Promise::new(&mut |resolve, _| {
        request.set_onsuccess(Some(&resolve));
        request.set_onerror(Some(&resolve));
    });
    JsFuture::from(done).await?;
    request
        .error()?
        .map_or_else(|| request.result(), |error| Err(error.into()))
}

#[wasm_bindgen]
extern "C" {
    /// web-sys has a transaction's options only among its unstable APIs.
    type Database;

    #[wasm_bindgen(method, catch)]
    fn transaction(
        this: &Database,
        stores: &Array,
        mode: IdbTransactionMode,
        options: &JsValue,
    ) -> Result<IdbTransaction, JsValue>;
}

struct Stores {
    transaction: IdbTransaction,
    notebooks: IdbObjectStore,
    files: IdbObjectStore,
    ended: Promise,
}

impl Stores {
    async fn open(mode: IdbTransactionMode) -> Outcome<Self> {
        let request = gloo::utils::window()
            .indexed_db()?
            .ok_or(JsValue::NULL)?
            .open_with_u32("quern", 1)?;
        let opening = request.clone();
        let _create = gloo::events::EventListener::once(&request, "upgradeneeded", move |_| {
            for (database, name) in opening
                .result()
                .iter()
                .flat_map(|database| [(database, NOTEBOOKS), (database, FILES)])
            {
                _ = database
                    .unchecked_ref::<IdbDatabase>()
                    .create_object_store(name);
            }
        });
        let database: IdbDatabase = finished(request.into()).await?.unchecked_into();
        let options = js_sys::JSON::parse(r#"{"durability": "strict"}"#)?;
        let transaction = database.unchecked_ref::<Database>().transaction(
            &Array::of2(&NOTEBOOKS.into(), &FILES.into()),
            mode,
            &options,
        )?;
        // It closes once the transaction ends, and so never blocks a later version's upgrade.
        database.close();
        // It never rejects, since not every transaction is waited for.
        let ended = Promise::new(&mut |resolve, _| {
            transaction.set_oncomplete(Some(&resolve));
            transaction.set_onabort(Some(&resolve));
        });
        Ok(Self {
            notebooks: transaction.object_store(NOTEBOOKS)?,
            files: transaction.object_store(FILES)?,
            transaction,
            ended,
        })
    }

    async fn commit(self) -> Outcome<()> {
        let event: web_sys::Event = JsFuture::from(self.ended).await?.unchecked_into();
        if event.type_() == "abort" {
            return Err(self.transaction.error().into());
        }
        Ok(())
    }

    async fn record(&self, id: &str) -> Outcome<Option<Record>> {
        Ok(parsed(finished(self.notebooks.get(&id.into())?).await?))
    }
}

fn parsed(value: JsValue) -> Option<Record> {
    serde_json::from_str(&value.as_string()?).ok()
}

fn file_key(id: &str, name: &str) -> JsValue {
    format!("{id}/{name}").into()
}

/// The latest first.
pub async fn list() -> Outcome<Vec<Record>> {
    let all: Array = finished(
        Stores::open(IdbTransactionMode::Readonly)
            .await?
            .notebooks
            .get_all()?,
    )
    .await?
    .unchecked_into();
    let mut records: Vec<Record> = all.iter().filter_map(parsed).collect();
    records.sort_by(|a, b| b.modified.total_cmp(&a.modified));
    Ok(records)
}

pub async fn load(id: &str) -> Outcome<Option<(Record, Vec<(String, Blob)>)>> {
    let stores = Stores::open(IdbTransactionMode::Readonly).await?;
    let (Some(record), mut files) = (stores.record(id).await?, vec![]) else {
        return Ok(None);
    };
    for (name, _) in &record.files {
        files.extend(
            finished(stores.files.get(&file_key(id, name))?)
                .await?
                .dyn_into()
                .map(|file| (name.clone(), file)),
        );
    }
    Ok(Some((record, files)))
}

/// Writes a record with the changes to its files: all of it, or else nothing. False if the stored
/// revision is not the one before, because another tab got there first.
pub async fn put(record: &Record, files: &[(String, Blob)], gone: &[String]) -> Outcome<bool> {
    let (stores, id) = (
        Stores::open(IdbTransactionMode::Readwrite).await?,
        &record.id,
    );
    if stores.record(id).await?.map_or(0, |stored| stored.revision) + 1 != record.revision {
        return Ok(false);
    }
    let write = || -> Outcome<IdbRequest> {
        for name in gone {
            stores.files.delete(&file_key(id, name))?;
        }
        for (name, file) in files {
            stores.files.put_with_key(file, &file_key(id, name))?;
        }
        let text = serde_json::to_string(record).expect("a record is plain data");
        stores.notebooks.put_with_key(&text.into(), &id.into())
    };
    // What had been asked for before an exception would be committed.
    write().inspect_err(|_| _ = stores.transaction.abort())?;
    stores.commit().await.map(|()| true)
}

/// The trainings of every build of Quern, of which each can read only its own.
fn all_trainings(id: &str) -> Outcome<IdbKeyRange> {
    IdbKeyRange::bound(
        &file_key(id, TRAININGS),
        &file_key(id, &format!("{TRAININGS}~")),
    )
}

fn trainings_key(id: &str) -> JsValue {
    let build = gloo::utils::document_element().get_attribute("data-assets");
    file_key(id, &format!("{TRAININGS} {}", build.unwrap_or_default()))
}

/// What this build has trained for a notebook.
pub async fn trainings(id: &str) -> Option<Blob> {
    let stores = Stores::open(IdbTransactionMode::Readonly).await.ok()?;
    finished(stores.files.get(&trainings_key(id)).ok()?)
        .await
        .ok()?
        .dyn_into()
        .ok()
}

/// Replaces what has been trained for a notebook, if that is still stored.
pub async fn put_trainings(id: &str, trainings: &Blob) -> Outcome<()> {
    let stores = Stores::open(IdbTransactionMode::Readwrite).await?;
    if stores.record(id).await?.is_some() {
        stores.files.delete(&all_trainings(id)?.into())?;
        stores.files.put_with_key(trainings, &trainings_key(id))?;
    }
    stores.commit().await
}

pub async fn delete(id: &str) -> Outcome<()> {
    let stores = Stores::open(IdbTransactionMode::Readwrite).await?;
    stores.notebooks.delete(&id.into())?;
    // "0" is the character after "/".
    stores
        .files
        .delete(&IdbKeyRange::bound(&file_key(id, ""), &format!("{id}0").into())?.into())?;
    stores.commit().await
}

pub fn new_id() -> String {
    format!(
        "{:x}{:06x}",
        js_sys::Date::now() as u64,
        (js_sys::Math::random() * 16_777_216.0) as u32
    )
}

/// What to say when storage fails.
pub fn failed(error: JsValue) -> notebook::Problem {
    notebook::Problem::new(format!("{}.", explained(&error)))
}

/// Names and sizes, as a record has them.
pub fn sizes<'a>(files: impl IntoIterator<Item = (&'a String, &'a Blob)>) -> Vec<(String, f64)> {
    files
        .into_iter()
        .map(|(name, file)| (name.clone(), file.size()))
        .collect()
}
