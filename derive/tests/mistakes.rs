//! A mistake in an attribute is a compile error that points at it.

#[test]
fn each_mistake_is_reported_at_its_place() {
    trybuild::TestCases::new().compile_fail("tests/mistakes/*.rs");
}
