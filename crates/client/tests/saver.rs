//! The saver, told how its writes end. A file is a number here.

use quern_client::StorageWrite::{
    Notebook, PutFile, RemoveFile, {self},
};
use quern_client::{Saved, Saver, Written};
use std::collections::BTreeMap;

fn files(all: &[(&str, u8)]) -> BTreeMap<String, u8> {
    all.iter()
        .map(|(name, file)| (name.to_string(), *file))
        .collect()
}

/// Makes every write that is due, with success.
fn writes(saver: &mut Saver<u8>, files: &BTreeMap<String, u8>) -> Vec<StorageWrite<u8>> {
    let mut all = vec![];
    while let Some(write) = saver.next_write(files) {
        assert_ne!(saver.status(), Saved::Yes);
        saver.written(Written::Done);
        all.push(write);
    }
    all
}

#[test]
fn the_notebook_goes_first_and_only_changed_files_follow() {
    let mut saver = Saver::new(4, files(&[("gone", 1), ("replaced", 2), ("same", 3)]));
    assert!(saver.changed());
    let expected = [
        Notebook { revision: 5 },
        RemoveFile("gone".into()),
        RemoveFile("replaced".into()),
        PutFile("replaced".into(), 9),
    ];
    assert_eq!(
        writes(&mut saver, &files(&[("replaced", 9), ("same", 3)])),
        expected
    );
    assert_eq!(saver.status(), Saved::Yes);
}

#[test]
fn edits_during_a_write_make_one_more() {
    let (mut saver, none) = (Saver::new(0, []), files(&[]));
    saver.changed();
    saver.next_write(&none);
    assert_eq!([saver.changed(), saver.changed()], [false, false]);
    saver.written(Written::Done);
    assert_eq!(writes(&mut saver, &none), [Notebook { revision: 2 }]);
}

#[test]
fn a_file_that_does_not_fit_is_told_and_tried_again_at_the_next_edit() {
    let (mut saver, large) = (Saver::new(0, []), files(&[("large", 1)]));
    saver.changed();
    for outcome in [Written::Done, Written::Failed("full".into())] {
        saver.next_write(&large);
        saver.written(outcome);
    }
    assert_eq!(saver.next_write(&large), None);
    assert!(saver.changed());
    assert_eq!(saver.status(), Saved::No("full".into()));
    assert_eq!(
        writes(&mut saver, &large),
        [Notebook { revision: 2 }, PutFile("large".into(), 1)]
    );
    assert_eq!(saver.status(), Saved::Yes);
}

#[test]
fn after_another_tab_has_saved_everything_is_written_as_a_copy() {
    let kept = files(&[("a", 1)]);
    let mut saver = Saver::new(7, kept.clone());
    saver.changed();
    saver.next_write(&kept);
    saver.written(Written::Overtaken);
    assert_eq!(
        writes(&mut saver, &kept),
        [Notebook { revision: 1 }, PutFile("a".into(), 1)]
    );
}
