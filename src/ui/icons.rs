//! The icons, as paths in a square of 24.

use leptos::prelude::*;

#[derive(Clone, Copy)]
pub enum Picture {
    Add,
    Chevron,
    Close,
    Down,
    Download,
    Eye,
    Grip,
    Help,
    Information,
    More,
    Pencil,
    Redo,
    Theme,
    Undo,
    Up,
    Upload,
    Warning,
}

#[component]
pub fn Icon(picture: Picture) -> impl IntoView {
    let path = match picture {
        Picture::Add => "M12 5v14M5 12h14",
        Picture::Chevron => "M9 6l6 6-6 6",
        Picture::Close => "M6 6l12 12M18 6L6 18",
        Picture::Down => "M6 9l6 6 6-6",
        Picture::Up => "M6 15l6-6 6 6",
        Picture::Download => "M12 4v11M7 11l5 5 5-5M5 20h14",
        Picture::Eye => "M2 12Q12 0 22 12 12 24 2 12zM10 12a2 2 0 104 0 2 2 0 10-4 0",
        Picture::Pencil => "M4 20l1-5L16 4l4 4L9 19z",
        Picture::Grip => "M9 6v.1M15 6v.1M9 12v.1M15 12v.1M9 18v.1M15 18v.1",
        Picture::Help => "M3 7h18v11H3zM7 11h.1M11 11h.1M15 11h2M8 15h8",
        Picture::Information => "M3 12a9 9 0 1018 0 9 9 0 10-18 0M12 11v5M12 8v.1",
        Picture::More => "M4.500 12h1M11.500 12h1M18.500 12h1",
        Picture::Redo => "M15 5l5 5-5 5M20 10H9a5 5 0 000 10h3",
        Picture::Theme => "M20 14.500A8.500 8.500 0 019.500 4 8.500 8.500 0 1020 14.500z",
        Picture::Undo => "M9 5l-5 5 5 5M4 10h11a5 5 0 010 10h-3",
        Picture::Upload => "M12 16V5M7 9l5-5 5 5M5 20h14",
        Picture::Warning => "M12 4l9 16H3zM12 10v4M12 17v.1",
    };
    view! {
        <svg class="icon" viewBox="0 0 24 24" aria-hidden="true">
            <path d=path />
        </svg>
    }
}

/// Listeners and attributes are props: those put on a component from outside outlive a redraw.
#[component]
pub fn IconButton(
    picture: Picture,
    #[prop(into)] label: String,
    action: impl FnMut(leptos::ev::MouseEvent) + 'static,
    #[prop(into, default = false.into())] disabled: Signal<bool>,
) -> impl IntoView {
    view! {
        <button
            class="icon-button"
            title=label.clone()
            aria-label=label
            disabled=disabled
            on:click=action
        >
            <Icon picture />
        </button>
    }
}
