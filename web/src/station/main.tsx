import { start } from "../field/start";
import { Station } from "./Station";
import "./station.css";

start("station", Station);
