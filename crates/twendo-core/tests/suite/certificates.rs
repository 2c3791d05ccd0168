use crate::{power_of_two_plus, prime, ring_of};
use serde_json::{Value, json};
use twendo_core::{Certificate, EndomorphismRing, Error, ErrorKind, FieldKind, Method, Model, Options, find};

fn verify(value: &Value) -> Result<EndomorphismRing, Error> {
    Certificate::from_json(&value.to_string())?.verify()
}

fn as_json(ring: &EndomorphismRing) -> Value {
    serde_json::from_str(&ring.certificate().to_json()).unwrap()
}

/// The JSON pointers of all strings and numbers.
fn leaves(value: &Value, path: String) -> Vec<String> {
    match value {
        Value::Array(items) => {
            items.iter().enumerate().flat_map(|(k, item)| leaves(item, format!("{path}/{k}"))).collect()
        }
        Value::Object(items) => {
            items.iter().flat_map(|(key, item)| leaves(item, format!("{path}/{key}"))).collect()
        }
        _ => vec![path],
    }
}

#[test]
fn a_change_to_any_one_field_is_rejected() {
    let (p, options) = (power_of_two_plus(127, -1), Options::default());
    let curve = find(&p, &9041u32.into(), Method::Cm, &options).unwrap().curves.remove(0);
    let by_cycle = EndomorphismRing::new(
        &p,
        &Model { a: curve.a.into(), b: curve.b.into() },
        Some(&9041u32.into()),
        &options,
    )
    .unwrap();
    let by_walk = EndomorphismRing::random(&prime(1009u32), FieldKind::Fp2, 1, &options).unwrap().0;
    for original in [ring_of(439, 169, 307), by_walk, by_cycle].iter().map(as_json) {
        assert!(verify(&original).is_ok());
        for path in leaves(&original, String::new()) {
            let mut changed = original.clone();
            let leaf = changed.pointer_mut(&path).unwrap();
            *leaf = match leaf.as_str().map(str::parse::<quat_order::BigRational>) {
                Some(Ok(number)) => json!((number + num_bigint::BigInt::from(1)).to_string()),
                Some(Err(_)) => json!("other"),
                None => json!(leaf.as_i64().unwrap() + 1),
            };
            assert!(verify(&changed).is_err(), "{path}");
        }
    }
}

#[test]
fn a_valid_order_on_the_wrong_curve_is_rejected() {
    let (right, other) = (as_json(&ring_of(439, 169, 307)), as_json(&ring_of(439, 392, 186)));
    for keys in [&["algebra", "basis", "table", "gross_minima"][..], &["a", "b", "j"]] {
        let mut mixed = right.clone();
        keys.iter().for_each(|key| mixed[key] = other[key].clone());
        assert!(matches!(verify(&mixed), Err(Error::Invalid(_))));
    }
}

#[test]
fn a_non_maximal_order_with_its_true_table_is_rejected() {
    let ring = ring_of(439, 169, 307);
    let (order, mut forged) = (quat_order::Order::standard(ring.order().algebra()), as_json(&ring));
    forged["basis"] = json!(order.lattice().basis());
    forged["table"] =
        json!(order.multiplication_table().map(|row| row.map(|entry| entry.map(|c| c.to_string()))));
    forged["gross_minima"] = json!(order.gross_minima().unwrap().map(|c| c.to_string()));
    assert!(matches!(verify(&forged), Err(Error::Invalid(text)) if text.contains("maximal")));
}

#[test]
fn truncated_newer_and_endless_certificates_each_say_so() {
    let ring = ring_of(439, 169, 307);
    let (text, mut value) = (ring.certificate().to_json(), as_json(&ring));
    assert!(Certificate::from_json(&text[..text.len() / 2]).unwrap_err().to_string().contains("truncated"));
    value["chain"] = json!([{"degree": "5", "steps": i64::MIN}]);
    assert_eq!(verify(&value).unwrap_err().kind(), ErrorKind::PastLimit);
    value["version"] = json!(2);
    assert!(verify(&value).unwrap_err().to_string().contains("newer"));
}
