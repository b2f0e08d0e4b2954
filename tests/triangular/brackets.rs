use crate::support::{assert_fails, cx};
use eliminant::{ErrorKind, check_incidence, prove_incidence};

/// From words such as `h:ABC`.
fn theorem(short: &str) -> String {
    let incidence = |word: &str| {
        let (kind, points) = word.split_once(':').unwrap();
        let name = [("h", "collinear"), ("m", "concurrent"), ("c", "conic"), ("o", "concyclic")]
            .iter()
            .find(|pair| pair.0 == kind)
            .unwrap()
            .1;
        format!("{name}({})\n", points.chars().map(String::from).collect::<Vec<_>>().join(", "))
    };
    short.split_whitespace().map(incidence).collect()
}

fn certificate(short: &str) -> String {
    let bracket = |word: &str| match word {
        "=" => "=".into(),
        ";" => "\n".into(),
        _ => format!("[{}]", word.chars().map(String::from).collect::<Vec<_>>().join(",")),
    };
    short.split_whitespace().map(bracket).collect()
}

const PAPPUS: &str = "h:CFG h:DFH h:BEH h:AEG h:CDE h:ABF m:BCADGH";
const PAPPUS_PROOF: &str = "ACF BCG = BCF ACG ; BDF ADH = ADF BDH ; BCE ABH = ABE BCH ; ABE BDH = BDE ABH ; \
    ABE ACG = ACE ABG ; ADE ABG = ABE ADG ; BCD ACE = ACD BCE ; ACD BDE = BCD ADE ; ABC ADF = ABD ACF ; \
    ABD BCF = ABC BDF ; BCG ADH = BCH ADG";
const PASCAL: &str = "h:CGK h:DHK h:FGH h:BCF h:ADF h:BEH h:AEG c:ABCDEK";
const PASCAL_PROOF: &str = "ACG BCK = BCG ACK ; BDH ADK = ADH BDK ; BFG AFH = AFG BFH ; BCG ABF = ABC BFG ; \
    ABC BFH = BCH ABF ; ABD AFG = ADG ABF ; ADH ABF = ABD AFH ; ABE BCH = BCE ABH ; BDE ABH = ABE BDH ; \
    ACE ABG = ABE ACG ; ABE ADG = ADE ABG ; ACE ADK BCK BDE = BDK BCE ADE ACK";
const MIQUEL: &str = "o:ABCF o:BCDE o:CEFG o:AFGH o:ABDH o:DEGH";
const MIQUEL_PROOF: &str = "AFI FGH AHJ GIJ = AFH FGI AIJ GHJ ; AFH AIJ FGJ GHI = AFJ AHI FGH GIJ ; \
    CEI CFJ EGJ FGI = CEJ CFI EGI FGJ ; BCI BDJ CEJ DEI = BCJ BDI CEI DEJ ; ABH BDI AIJ DHJ = ABI BDH AHJ DIJ ; \
    ABJ AHI BDH DIJ = ABH AIJ BDJ DHI ; ABI BCF AFJ CIJ = ABF BCI AIJ CFJ ; ABF AIJ BCJ CFI = ABJ AFI BCF CIJ ; \
    DEI DHJ EGJ GHI = GHJ EGI DHI DEJ";

#[test]
fn proofs_are_found_and_pass_the_checker() {
    let desargues = "h:OAD h:OBE h:OCF h:ABP h:DEP h:BCQ h:EFQ h:CAR h:FDR h:PQR";
    let hexagon = "c:ABCDEF h:ABP h:DEP h:BCQ h:EFQ h:CDR h:FAR h:PQR";
    for text in [PAPPUS, PASCAL, MIQUEL, desargues, hexagon, "h:ABC h:DEF h:AEP h:BDP h:AFQ h:CDQ h:BFR h:CER h:PQR"]
        .map(theorem)
    {
        let proof = prove_incidence(&text, &cx()).unwrap().expect(&text);
        assert!(proof.realized && !proof.conditions.is_empty(), "{text}");
        assert_eq!(check_incidence(&text, &proof.certificate, &cx()).unwrap(), proof);
    }
}

#[test]
fn the_printed_certificates_hold() {
    for (text, proof) in [(PAPPUS, PAPPUS_PROOF), (PASCAL, PASCAL_PROOF), (MIQUEL, MIQUEL_PROOF)] {
        assert!(check_incidence(&theorem(text), &certificate(proof), &cx()).unwrap().realized);
    }
}

#[test]
fn false_theorems_get_no_proof() {
    let twins = [
        "h:CFG h:DFH h:BEH h:AEG h:CDE m:BCADGH",
        "h:CFG h:DFH h:BEH h:AEG h:CDE h:ABF m:BDACGH",
        "o:ABCF o:BCDE o:CEFG o:AFGH o:DEGH",
        "h:ABC",
    ];
    for text in twins.map(theorem) {
        assert_eq!(prove_incidence(&text, &cx()).unwrap(), None, "{text}");
    }
    // Fano's plane has no figure outside characteristic 2, and its brackets give 1 = -1.
    let fano = theorem("h:ABC h:ADE h:AFG h:BDF h:BEG h:CDG h:CEF h:ABD");
    assert!(prove_incidence(&fano, &cx()).unwrap().is_none_or(|proof| !proof.realized));
}

#[test]
fn faulty_certificates_are_refused() {
    for (from, to, cause) in [
        ("ACF BCG = BCF ACG", "CAF BCG = BCF ACG", "equation 1 of the certificate follows from no hypothesis"),
        ("BDF ADH = ADF BDH ;", "", "do not cancel"),
        ("BCG ADH = BCH ADG", "BCG ADH = CBH ADG", "does not imply the conclusion"),
        ("BCG ADH = BCH ADG", "BCG ADH = BCG ADH", "does not imply the conclusion"),
        ("ACF BCG = BCF ACG", "ACF BCG CFG = BCF ACG CFG", "zero by the hypotheses"),
        ("ACF BCG = BCF ACG", "ACF BCG AAB = BCF ACG AAB", "zero by the hypotheses"),
        ("ACF BCG = BCF ACG", "ACF BCG = BCF ACG ; CFG = FCG", "wrong sign"),
    ] {
        assert_fails(
            check_incidence(&theorem(PAPPUS), &certificate(&PAPPUS_PROOF.replace(from, to)), &cx()),
            ErrorKind::Undefined,
            cause,
        );
    }
    assert_fails(check_incidence(&theorem(PAPPUS), "", &cx()), ErrorKind::Undefined, "empty");
    assert_fails(
        check_incidence(&theorem(PAPPUS), "\n[A,B,X] = [A,B,C]", &cx()),
        ErrorKind::Parse,
        "line 2, column 6: the theorem has no point X",
    );
    assert_fails(
        prove_incidence("collinear(A, B, C)\nconic(A, B)", &cx()),
        ErrorKind::Parse,
        "line 2, column 1: 'conic' takes six points",
    );
    assert_fails(prove_incidence("collinear(A, B, A)", &cx()), ErrorKind::Parse, "A occurs twice");
}
