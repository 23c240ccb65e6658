mod features; fn main(){features::serve().unwrap()}
