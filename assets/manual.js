// The manual takes the theme that was chosen in the dashboard.
document.documentElement.dataset.manualTheme = localStorage.getItem("mantine-color-scheme-value") ?? "auto";
