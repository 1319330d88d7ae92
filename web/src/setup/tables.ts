/** The editable tables, and how each field is shown and asked for. */

export type Values = Record<string, string>;

export interface Row {
  row: number;
  values: Values;
  problems: string[];
}

export interface TableView {
  file: string;
  version: string;
  read_only: string;
  rows: Row[];
  choices: Record<string, string[]>;
}

export interface Saved {
  warnings: string[];
}

export interface Field {
  key: string;
  label: string;
  hint?: string;
  /** `pick` allows only the choices; plain text offers them as suggestions. */
  input?: "pick" | "yes" | "long" | "address";
  /** Choices that do not come from the server. */
  options?: string[];
  /** What an empty value means, in a list to pick from. */
  empty?: string;
  required?: boolean;
  wide?: boolean;
}

export interface Table {
  path: string;
  noun: string;
  fields: Field[];
  fresh: Values;
}

export const UNITS: Table = {
  path: "/api/setup/tables/units",
  noun: "unit",
  fresh: { mdc: "yes" },
  fields: [
    { key: "unit", label: "Unit", hint: "What is typed: E5", required: true },
    { key: "name", label: "Radio name", hint: "What is said: Engine 5" },
    { key: "type", label: "Type", hint: "As run cards name it", required: true },
    { key: "capabilities", label: "Capabilities", hint: "Separated by commas: ALS, HAZMAT" },
    { key: "station", label: "Station", input: "pick", empty: "none" },
    { key: "agency", label: "Agency" },
    { key: "rank", label: "Rank", hint: "The higher number outranks" },
    { key: "crew", label: "Crew", hint: "The same word on cross-staffed units" },
    { key: "mdc", label: "MDC", input: "yes" },
  ],
};

export const RUN_CARDS: Table = {
  path: "/api/setup/tables/natures",
  noun: "run card",
  fresh: { code: "3" },
  fields: [
    { key: "nature", label: "Nature", hint: "What is typed: SF", required: true },
    { key: "name", label: "Radio name", hint: "What is said: Structure Fire" },
    { key: "needs", label: "Needs", hint: "2 engine, truck or squad, ambulance+ALS", wide: true },
    { key: "kind", label: "Kind", hint: "Decides which procedure applies", input: "pick", empty: "" },
    { key: "code", label: "Code", input: "pick", options: ["2", "3"], empty: "" },
    { key: "zone", label: "Zone", input: "pick", empty: "everywhere" },
    { key: "level", label: "Wildland level", input: "pick", empty: "any" },
    {
      key: "alarm",
      label: "Alarm",
      hint: "A further alarm lists what it adds",
      input: "pick",
      options: ["2", "3", "4", "5"],
      empty: "first",
    },
    { key: "priority", label: "Priority", hint: "1 is the most urgent" },
  ],
};

export const PLACES: Table = {
  path: "/api/setup/tables/places",
  noun: "place",
  fresh: {},
  fields: [
    { key: "name", label: "Name", hint: "Leave empty for a hazard at a house", wide: true },
    { key: "address", label: "Address", input: "address", wide: true },
    { key: "hazard", label: "Hazard", hint: "Voiced to every responding unit", input: "long", wide: true },
    { key: "kind", label: "Kind", hint: "A hospital is offered for transports", wide: true },
    { key: "lat", label: "Latitude", hint: "Only if the address is not on the map" },
    { key: "lon", label: "Longitude" },
  ],
};

export const messageOf = (error: unknown) => (error instanceof Error ? error.message : String(error));
