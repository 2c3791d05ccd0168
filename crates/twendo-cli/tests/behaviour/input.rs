use crate::{json, text};
use serde_json::json;

#[test]
fn integers_read_as_papers_and_other_systems_write_them() {
    let spellings = [
        "0x1b7",
        "4_39",
        "2^9-73",
        "'2**9 - 73'",
        "2^{9}-73",
        "2^9−73",
        "5·88-1",
        "5×2³*11-1",
        r"'5\cdot 88-1'",
        "(2^10-146)/2",
        "+439",
        "-(1-440)",
        "2^3^2-73",
    ];
    for p in spellings {
        assert_eq!(json(&format!("find -p {p} -l 5"))["p"], "439", "{p}");
    }
    assert_eq!(json("classgroup -D -2^2*5")["order"], "2");
    assert_eq!(json("endring -p 439 --curve -4,0")["a"], "435");
    assert_eq!(text("endring -p 439 --curve '[169, 307]'"), text("endring -p 439 --curve 169,307"));
}

#[test]
fn field_elements_read_in_any_order_and_presentation() {
    let standard = json("endring -p 37 --j 3+10*i");
    assert_eq!((&standard["j"], &standard["i2"]), (&json!(["3", "10"]), &json!("2")));
    for j in ["'10i + 3'", "i*47-34", "(6+20i)/2"] {
        assert_eq!(json(&format!("endring -p 37 --j {j}")), standard);
    }
    // With s = 3 + 10i, s² − 6s + 31 = 0.
    let other = json("endring -p 37 --j z2 --modulus z2^2-6z2+31");
    assert_eq!(
        (&other["j"], &other["modulus"], &other["gross_minima"]),
        (&json!(["0", "1"]), &json!("z2^2 - 6*z2 + 31"), &standard["gross_minima"])
    );
}

#[test]
fn quaternions_read_as_the_paper_writes_them() {
    let answer =
        json("otwist --algebra -2,-29 --order '1, i, 1/2 - i/4 + ij/4, (-1 + i - j)/2' --omega 'i+j' -n 116");
    assert_eq!(
        (&answer["orientations"][0]["discriminant"], &answer["orientations"][0]["form"]),
        (&json!("-31"), &json!(["58", "29", "116"]))
    );
    assert_eq!(
        answer,
        json(
            "otwist --algebra -2,-29 --order '<1, i, (2-i+k)/4, -1/2+i/2+i*j*i/-4>' --omega '2j + 2i' -n 116"
        )
    );
}
