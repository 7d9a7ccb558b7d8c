//! The wider model through the command: its factors, columns and refusals, and the journal.
