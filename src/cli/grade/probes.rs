//! Small programs that each try one mistake. Chance alone meets these too seldom, so they take turns.

use fastrand::Rng;

use super::pairs::TestLanguage;
use super::sketch::Sketch;

/// Each list has a statement on a line, or several with `|` between them. JSON is written as
/// s-expressions too.
struct Probes {
    /// The program around the statement `S`.
    program: &'static str,
    /// Errors that are found before the run, and so go in one of the `hideouts`.
    checked: &'static str,
    hideouts: &'static str,
    run: &'static str,
}

const JSON: Probes = Probes {
    program: "((let n = 2) (vec v = (1 2)) in S (n + (v 0)))",
    checked: "
        (if0 0 (n = 1) (n = 1) (n = 1)) | (if0 0 (n = 1)) | (do0 0 (n = 1) (n = 1)) | (do0 0) | (n = 1 1) | (n =)
        (n = (1 + 1 + 1)) | (n = (1 - 1)) | (n = (1)) | (n = (v 0 0)) | (n = ()) | (n = (n = 1)) | (n = (in 0))
        (1 = 1) | ((n + 1) = 1) | (n + 1) | n | 1 | () | (let m = 1) | (n = 1.5) | (n = true) | (n = null) | (n = {})
        (in) | ((let m = 1) 0) | (in 0 0) | (in in 0) | (in (n = 1)) | ((n = 1) in 0) | (in (let m = 1) 0)
        ((let m = 1 1) in 0) | ((let m 1) in 0) | ((let m + 1) in 0) | ((let 1 = 1) in 0) | ((var m = 1) in 0)
        ((vec m = 1) in 0) | ((vec m = v) in 0) | ((vec m = (1 + 1)) in 0) | ((let m = (1 2 3)) in 0)
        ((let = = 1) in 0) | ((let if0 = 1) in 0) | ((let do0 = 1) in 0) | ((let in = 1) in 0)
        ((let + = 1) in 0) | ((let * = 1) in 0) | ((vec let = ()) in 0) | ((vec vec = ()) in 0)
        (m = 1) | (n = (1 * m)) | (n = (v m)) | ((m 0) = 1) | ((v m) = 1) | (do0 m (n = 1)) | (in m)
        (if0 m (n = 1) (n = 1)) | ((let m = m) in 0) | ((vec m = (0 m)) in 0) | ((let k = m) (let m = 1) in 0)
        (in ((let m = 1) in 0) m) | (in ((vec m = ()) in 0) (m = 1) 0) | (in (m = 1) (n = ()) 0)
        (if0 0 ((let m = 1) in 0) (m = 1)) | (n = N)",
    hideouts: "(if0 0 (n = 1) S) | (if0 1 S (n = 1)) | (do0 0 S) | (in (n = (n 0)) S 0)",
    run: "
        (n = (v + (n 0))) | (n = (v * (n 0))) | (n = ((n 0) + (v + 1))) | (n = ((v + 1) * (n 0))) | (n = (0 * v))
        (n = (v + v)) | (n = (n (v + 1))) | (n = ((v + 1) (n 0))) | (n = ((n 0) (v + 1))) | (n = (v v))
        (n = (v -1)) | (n = (v 2)) | (n = (v 4294967296)) | (n = (v 18446744073709551616))
        ((v -1) = 5) | ((v 2) = 5) | ((v v) = 5) | ((n 0) = 5) | ((v 2) = (v + 1)) | ((n (v + 1)) = 5)
        ((vec m = ((n 0) (v + 1))) in 0) | (in (v + 1)) | (if0 v (n = 5) (n = 6))
        (if0 18446744073709551616 (n = 5) (n = 6)) | ((let n = (n + 1)) in ((v 0) = n) 0)",
};

/// The program's own five cells and an array of `FIT` fill the store, and one of `OVER` does not fit.
const IN_A_SPACE: &str = "
    ((vec m = FIT) in 0) | ((vec m = OVER) in 0) | ((let v = 0) (vec m = FIT) in 0) | ((vec m = FIT) (let k = 0) in 0)
    (in ((vec m = FIT) in 0) ((vec m = FIT) in 0) 0) | ((let n = 0) (vec m = FIT) in 0)
    (in ((vec m = FIT) in (n = m) 0) ((let k = 0) in 0) ((vec k = ()) in (n = 0) 0) 0)
    ((vec m = FIT) (let k = (n 0)) in 0)";

const CORE: Probes = Probes {
    program: "((def n 2.0) (def z 0.0) S n)",
    checked: "
        (n = (n + 1.0)) | (n = (1.0 / n)) | (n = (n == 1.0)) | (n = (n + (n + n))) | (n = (n - n)) | (n = (n * n))
        (n = (n + n + n)) | (n = (n)) | (n = ()) | (n = n n) | (n =) | (1.0 = n) | n | () | (def m 1.0)
        (if0 n (n = z)) | (if0 n (n = z) (n = z) (n = z)) | (while0 n) | (while0 n (n = z) (n = z)) | (do0 n (n = z))
        (while0 n (block)) | (while0 n (block (def m 1.0))) | (while0 n (block (n = z) (def m 1.0) (n = z)))
        (while0 n (block (block (n = z)))) | (while0 n (block (n = z) n)) | (while0 n ((n = z)))
        (while0 n (block (def m) (n = z))) | (while0 n (block (def m n n) (n = z)))
        (while0 n (block (def 1.0 n) (n = z))) | (while0 n (block (def def n) (n = z)))
        (while0 n (block (def = n) (n = z))) | (while0 n (block (def if0 n) (n = z)))
        (while0 n (block (def while0 n) (n = z))) | (while0 n (block (def block n) (n = z)))
        (while0 n (block (def + n) (n = z))) | (while0 n (block (def / n) (n = z)))
        (while0 n (block (def == n) (n = z)))
        (m = n) | (n = m) | (n = (m + n)) | (n = (n / m)) | (if0 m (n = z) (n = z)) | (while0 m (n = z)) | (n = N)
        (while0 n (block (def m m) (n = z))) | (while0 n (block (def k m) (def m n) (n = z)))
        (if0 n (block (def m n) (n = z)) (n = m)) | (if0 n (m = z) (n = ()))
        (while0 n (block (while0 n (block (def m n) (n = z))) (n = m)))",
    hideouts: "(if0 z (n = z) S) | (if0 n S (n = z)) | (while0 n S) | (if0 z (block (n = (n / z)) S) (n = z))",
    run: "
        (block (n = z)) | (n = (z / z)) | (n = (n / z)) | (if0 (n / z) (n = z) (n = z))
        (if0 z (block (def m -0.0) (n = (n / m))) (n = z)) | (if0 -0.0 (n = 5.0) (n = 6.0))
        (if0 z (block (def m 0.0000000001) (n = (m == z))) (n = z))
        (if0 z (block (def m 0.00000001) (n = (m == z))) (n = z))
        (if0 z (block (def m -1.0) (n = (m == z))) (n = z))
        (if0 z (block (def n (n + n)) (n = z)) (n = z)) | (if0 z (block (def m n) (def m (m + m)) (n = m)) (n = z))",
};

fn statements(list: &str) -> impl Iterator<Item = &str> {
    list.split(['|', '\n']).map(str::trim).filter(|text| !text.is_empty())
}

/// The probe whose turn it is.
pub fn probe(
    turn: usize,
    random: &mut Rng,
    language: TestLanguage,
    space: Option<usize>,
) -> Sketch {
    let probes = if language == TestLanguage::Core { CORE } else { JSON };
    let hideout = random.choice(Vec::from_iter(statements(probes.hideouts))).unwrap_or("S");
    // A huge array would make a huge test.
    let fit = space.and_then(|cells| cells.checked_sub(7)).filter(|&fields| fields <= 5000);
    let all = Vec::from_iter(
        statements(fit.map_or("", |_| IN_A_SPACE))
            .chain(statements(probes.run))
            .map(str::to_owned)
            .chain(statements(probes.checked).map(|fault| hideout.replace('S', fault))),
    );
    let zeros = |more| Sketch::List(vec![0.into(); fit.unwrap_or(0) + more]);
    Sketch::read(&probes.program.replace('S', &all[turn % all.len()]))
        .substituted(&"FIT".into(), &zeros(0))
        .substituted(&"OVER".into(), &zeros(1))
}
