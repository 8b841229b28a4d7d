//! Tests of the debugger layer.
