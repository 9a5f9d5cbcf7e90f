pub struct Script;
impl Script {
    pub fn new(_: &notebook::Notebook, _: &[notebook::result::CellResult]) -> Self {
        Self
    }
    pub fn python(&self) -> String {
        todo!()
    }
    pub fn jupyter(&self) -> String {
        todo!()
    }
    pub fn cell(&self, _: usize) -> String {
        todo!()
    }
    pub fn gaps(&self) -> Vec<String> {
        todo!()
    }
}
