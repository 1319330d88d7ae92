import { render } from "preact";
import { TopBar } from "../ui";

render(<TopBar title="Toneout" access="dispatcher" />, document.getElementById("app") as HTMLElement);
