import "./theme.css";
import "./controls.css";
import "./layout.css";

export { Banner, Dialog, Empty, Panel, Tabs } from "./parts";
export { remembered } from "./remembered";
export { STATUS_SHAPES, STATUS_WORDS, StatusShape, StatusTag, type UnitStatus } from "./status";
export { ThemeButton, TopBar } from "./TopBar";
export { type Theme, theme, toggleTheme } from "./theme";
export { calendarDay, clockTime, duration, fromWallClock } from "./time";
