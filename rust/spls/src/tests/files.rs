//! The benchmark formats.

use proptest::prelude::*;

use super::cases::*;
use crate::{Cost, Error, PointSet, Qap, Result, read_fronts};

fn with_file<T>(name: &str, content: impl AsRef<[u8]>, read: impl Fn(&std::path::Path) -> T) -> T {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join(name), content).unwrap();
    read(&folder.path().join(name))
}

fn instance<C: Cost>(content: impl AsRef<[u8]>) -> Result<Qap<C>> {
    with_file("instance", content, |path| Qap::read(path))
}

fn fronts(name: &str, content: impl AsRef<[u8]>) -> Result<Vec<PointSet>> {
    with_file(name, content, |path| read_fronts(path))
}

const DESCRIBED: &str =
    "facilities = 2 objectives = 2 max flows = 9\n0 1\n2 0\n\n0 3\n4 0\n\n0 5\n6 0\n";
const QAPLIB: &str = "2 11\n\n0 3\n4 0\n\n0 1\n2 0\n";
const PO: &str = "2 1 3 5 4 10 20\n\n1 2 3 4 5 30 5\n";
const PAQUETE: &str = "10\t20\t0000000000000000000000001\n\n30\t5\t0100000000000000000000000\n";
const RUNS: &str = "# two runs\n1 2\n2 1\n\n\n3 0\n";

#[test]
fn every_spelling_of_an_instance_reads_alike() {
    let utf16: Vec<u8> =
        format!("\u{feff}{DESCRIBED}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let spellings = [
        DESCRIBED.replace(" =", ":").into_bytes(),
        DESCRIBED.replace('\n', "\r\n").to_uppercase().into_bytes(),
        format!("\u{feff}\n# a note\n{DESCRIBED}\u{1a}").into_bytes(),
        b"2\n0 1 2\n0 0 3 4 0 0\t5.0 6 0".to_vec(),
        utf16,
    ];
    for content in spellings {
        assert_eq!(instance::<i64>(content).unwrap().evaluate(&[0, 1]).unwrap(), [11, 17]);
    }
}

#[test]
fn qaplib_has_its_flows_first() {
    for header in ["2", "2 11", "2\n11"] {
        let qap: Qap = instance(QAPLIB.replacen("2 11", header, 1)).unwrap();
        assert_eq!((qap.distances(), qap.flows().len()), (&[0, 1, 2, 0][..], 1));
    }
}

#[test]
fn a_fault_is_named_with_its_line() {
    let faults = [
        (String::new(), "line 1: the file is empty"),
        (DESCRIBED.replace("6 0\n", ""), "line 8: the file ends in row 2 of matrix 3"),
        (DESCRIBED.replace("4 0", "four 0"), "line 6: expected a number, but found 'four'"),
        (DESCRIBED.replace("4 0", "nan 0"), "line 6: expected a number"),
        (
            DESCRIBED.replace("4 0", "9223372036854775808 0"),
            "line 6: '9223372036854775808' would overflow",
        ),
        (DESCRIBED.replace("4 0", "9223372036854775807 0"), "could overflow"),
        (format!("{DESCRIBED}7\n"), "line 10: found '7' after the end"),
        (
            DESCRIBED.replace("facilities = 2", "facilities = 2049"),
            "line 1: the number of facilities",
        ),
        (
            DESCRIBED.replace("objectives = 2", "objectives = 17"),
            "line 1: the number of objectives",
        ),
        ("2048\n1 2 3".into(), "line 2: the file ends in row 1 of matrix 1"),
        ("hello".into(), "line 1: expected a size, or a header"),
    ];
    for (content, cause) in faults {
        let message = instance::<i64>(content).unwrap_err().to_string();
        assert!(message.contains("instance") && message.contains(cause), "{message}");
    }
}

#[test]
fn decimals_are_never_truncated() {
    let content = DESCRIBED.replace("0 1", "0 1.5");
    assert!(matches!(instance::<i64>(&content), Err(Error::Decimal { line: 2, .. })));
    assert_eq!(instance::<f64>(&content).unwrap().distances()[1], 1.5);
}

#[test]
fn the_three_kinds_of_front_are_told_apart() {
    let both = vec![vec![10, 20], vec![30, 5]];
    let layouts = vec![vec![1, 0, 2, 4, 3], vec![0, 1, 2, 3, 4]];
    assert_eq!(fronts("front", PO).unwrap(), [PointSet { points: both.clone(), layouts }]);
    assert_eq!(fronts("front", PAQUETE).unwrap(), [PointSet { points: both, layouts: vec![] }]);
    let runs: Vec<_> = fronts("front", RUNS).unwrap().into_iter().map(|run| run.points).collect();
    assert_eq!(runs, [vec![vec![1, 2], vec![2, 1]], vec![vec![3, 0]]]);
    assert_eq!(fronts("small.PO", "2 1 7 8").unwrap()[0].layouts, [[1, 0]]);

    let refusal = |content: String| fronts("front", content).unwrap_err().to_string();
    assert!(
        refusal(PO.replace("1 2 3", "1 1 3"))
            .contains("line 3: the line does not start with a perm")
    );
    assert!(refusal(RUNS.replace("3 0", "3")).contains("line 6: found 1 values, but line 2 has 2"));
}

/// One change to a file, at a place that is taken modulo its length.
#[derive(Clone, Debug)]
pub(super) enum Damage {
    Cut(usize),
    Remove(usize),
    Replace(usize, u8),
    Insert(usize, &'static str),
}

impl Damage {
    pub(super) fn apply_all(damages: &[Self], mut bytes: Vec<u8>) -> Vec<u8> {
        for damage in damages {
            let length = bytes.len();
            match *damage {
                _ if length == 0 => {}
                Self::Cut(at) => bytes.truncate(at % length),
                Self::Remove(at) => _ = bytes.remove(at % length),
                Self::Replace(at, byte) => bytes[at % length] = byte,
                Self::Insert(at, word) => _ = bytes.splice(at % length..at % length, word.bytes()),
            }
        }
        bytes
    }
}

pub(super) fn damages() -> impl Strategy<Value = Vec<Damage>> {
    const WORDS: [&str; 14] = [
        " ",
        "\n",
        "-",
        ".",
        "0",
        "1",
        "#",
        "=",
        "\0",
        "é",
        "e308",
        "e-320",
        "99999999999",
        "4611686018427387904",
    ];
    let place = || 0..1usize << 20;
    let damage = prop_oneof![
        1 => place().prop_map(Damage::Cut),
        2 => place().prop_map(Damage::Remove),
        6 => (place(), any::<u8>()).prop_map(|(at, byte)| Damage::Replace(at, byte)),
        6 => (place(), proptest::sample::select(&WORDS[..])).prop_map(|(at, word)| Damage::Insert(at, word)),
    ];
    proptest::collection::vec(damage, 1..4)
}

/// A file is refused by name, or gives a problem that can be solved.
fn assert_usable<C: Cost>(bytes: &[u8]) {
    match instance::<C>(bytes) {
        Ok(qap) => assert!(crate::Gpls::new().run(&qap, crate::Run::new().max_swaps(20)).is_ok()),
        Err(error) => assert!(error.to_string().contains("instance"), "{error}"),
    }
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn no_damage_to_an_instance_causes_a_panic(damages in damages(), bare: bool) {
        let bytes = Damage::apply_all(&damages, if bare { QAPLIB } else { DESCRIBED }.into());
        assert_usable::<i64>(&bytes);
        assert_usable::<f64>(&bytes);
    }

    #[test]
    fn no_damage_to_a_front_causes_a_panic(damages in damages(), kind in 0..3usize) {
        let bytes = Damage::apply_all(&damages, [PO, PAQUETE, RUNS][kind].into());
        match fronts(["front.PO", "front"][bytes.len() % 2], bytes) {
            Ok(runs) => prop_assert!(runs.iter().all(|run| run.points.iter().all(|p| p.len() == runs[0].points[0].len()))),
            Err(error) => prop_assert!(error.to_string().contains(", line ")),
        }
    }
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn a_written_instance_reads_back(case in bare_cases(1..=9, 1..=3)) {
        let qap = Case { linear: false, ..case }.decimals();
        let back: Qap<f64> = with_file("instance", "old", |path| qap.write(path).and_then(|()| Qap::read(path))).unwrap();
        prop_assert!(back.distances() == qap.distances() && back.flows().eq(qap.flows()));
    }
}
