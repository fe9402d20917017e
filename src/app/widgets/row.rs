//! A row with one part against each edge, whose controls take the keyboard from left to right.

use egui::{Align, Id, Layout, Rect, Ui, UiBuilder, vec2};

/// Show the left part and then the right. The left gets the room that the right did not need in the last frame.
pub struct Row<'a> {
    ui: &'a mut Ui,
    id: Id,
    pub rect: Rect,
    right_width: f32,
}

impl<'a> Row<'a> {
    /// `name` must tell it from the other rows of `ui`.
    pub fn new(ui: &'a mut Ui, name: &str) -> Self {
        let id = ui.scope_id().with(("row", name));
        let (_, rect) = ui.allocate_space(vec2(ui.available_width(), ui.spacing().interact_size.y));
        let right_width = ui.data(|data| data.get_temp(id)).unwrap_or(0.0);
        Self { ui, id, rect, right_width }
    }

    pub fn left<T>(&mut self, content: impl FnOnce(&mut Ui) -> T) -> T {
        let rect = self.rect.with_max_x(self.rect.right() - self.right_width - self.ui.spacing().item_spacing.x);
        content(&mut self.part(rect))
    }

    pub fn right<T>(&mut self, content: impl FnOnce(&mut Ui) -> T) -> T {
        let left = self.rect.right() - self.right_width;
        let mut part = self.part(Rect::from_min_size(egui::pos2(left, self.rect.top()), self.rect.size()));
        let result = content(&mut part);
        let width = part.min_rect().width();
        if (width - self.right_width).abs() > 0.5 {
            self.ui.data_mut(|data| data.insert_temp(self.id, width));
            self.ui.ctx().request_repaint();
        }
        result
    }

    fn part(&mut self, rect: Rect) -> Ui {
        self.ui.new_child(UiBuilder::new().max_rect(rect).layout(Layout::left_to_right(Align::Center)))
    }
}
