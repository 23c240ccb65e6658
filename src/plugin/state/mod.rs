//! What a project saves beside the parameters. The audio thread never comes here.

mod choices;
mod counting;
pub mod current_answer;
pub mod pending_edits;
pub mod project_key;
pub mod saved_analysis;
mod saved_detail;
mod saved_file;
mod saved_label;
pub mod session;
