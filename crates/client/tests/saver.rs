//! The saver, told how its saves end. A file is a number here.

use quern_client::{Save, Saved, Saver, Written};
use std::collections::BTreeMap;

fn files(all: &[(&str, u8)]) -> BTreeMap<String, u8> {
    all.iter()
        .map(|(name, file)| (name.to_string(), *file))
        .collect()
}

/// Makes every save that is due. One fails if it puts a file of 100 or more.
fn saves(saver: &mut Saver<u8>, files: &BTreeMap<String, u8>) -> Vec<Save<u8>> {
    let mut done = vec![];
    while let Some(save) = saver.next_save(files) {
        assert_ne!(saver.status(), Saved::Yes);
        if save.put.iter().any(|(_, file)| *file >= 100) {
            saver.written(Written::Failed("full".into()));
        } else {
            saver.written(Written::Done);
            done.push(save);
        }
    }
    done
}

#[test]
fn the_notebook_and_its_changed_files_are_one_save() {
    let mut saver = Saver::new(4, files(&[("gone", 1), ("replaced", 2), ("same", 3)]));
    assert!(saver.changed());
    let now = files(&[("replaced", 9), ("same", 3)]);
    let expected = Save {
        revision: 5,
        put: vec![("replaced".into(), 9)],
        remove: vec!["gone".into()],
        files: now.clone(),
        outdated: vec![],
    };
    assert_eq!(saves(&mut saver, &now), [expected]);
    assert_eq!(saver.status(), Saved::Yes);
}

#[test]
fn edits_during_a_save_make_one_more() {
    let (mut saver, none) = (Saver::new(0, []), files(&[]));
    saver.changed();
    saver.next_save(&none);
    assert_eq!([saver.changed(), saver.changed()], [false, false]);
    saver.written(Written::Done);
    assert_eq!(
        Vec::from_iter(saves(&mut saver, &none).iter().map(|save| save.revision)),
        [2]
    );
}

#[test]
fn a_file_that_does_not_fit_costs_neither_the_edits_nor_the_old_file() {
    let old = files(&[("a", 1)]);
    let mut saver = Saver::new(1, old.clone());
    saver.changed();
    let expected = Save {
        revision: 2,
        put: vec![],
        remove: vec![],
        files: old,
        outdated: vec!["a".into()],
    };
    assert_eq!(saves(&mut saver, &files(&[("a", 200)])), [expected]);
    assert_eq!(saver.status(), Saved::No("full".into()));
    assert!(saver.changed());
    assert_eq!(saves(&mut saver, &files(&[("a", 2)]))[0].outdated, [""; 0]);
    assert_eq!(saver.status(), Saved::Yes);
}

#[test]
fn a_file_stays_outdated_until_it_is_replaced() {
    let old = files(&[("a", 1)]);
    let mut saver = Saver::new(1, old.clone()).with_outdated(vec!["a".into()]);
    saver.changed();
    assert_eq!(saves(&mut saver, &old)[0].outdated, ["a"]);
}

#[test]
fn after_another_tab_has_saved_everything_is_written_as_a_copy() {
    let kept = files(&[("a", 1)]);
    let mut saver = Saver::new(7, kept.clone());
    saver.changed();
    saver.next_save(&kept);
    saver.written(Written::Overtaken);
    let copy = saves(&mut saver, &kept).remove(0);
    assert_eq!((copy.revision, copy.put), (1, vec![("a".into(), 1)]));
}
