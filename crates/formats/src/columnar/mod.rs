//! Arrow files, and what Parquet files share with them: Arrow's types, and pandas' index.

mod arrays;
pub mod ipc;
pub mod meaning;
pub mod pandas;
pub mod scalars;
