//! What was written against a release, or stored with it, still works. Each release has a folder.

mod v0_1;
