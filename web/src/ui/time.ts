const two = (number: number) => String(number).padStart(2, "0");

/** A running timer or a travel time: 4:07, 1:02:33. */
export function duration(seconds: number): string {
  const whole = Math.max(0, Math.floor(seconds));
  const [hours, minutes] = [Math.floor(whole / 3600), Math.floor(whole / 60) % 60];
  return hours ? `${hours}:${two(minutes)}:${two(whole % 60)}` : `${minutes}:${two(whole % 60)}`;
}

const formats = new Map<string | undefined, Intl.DateTimeFormat>();

/** The wall clock in the center's time zone, whatever the browser's: ["2026-01-31", "23:05:09"]. */
function wallClock(at: number, timeZone: string | undefined): string[] {
  let format = formats.get(timeZone);
  if (!format) {
    // Swedish writes dates and times as ISO 8601 does.
    format = new Intl.DateTimeFormat("sv-SE", { dateStyle: "short", timeStyle: "medium", timeZone });
    formats.set(timeZone, format);
  }
  return format.format(at * 1000).split(" ");
}

export const calendarDay = (at: number, timeZone?: string): string => wallClock(at, timeZone)[0] ?? "";
export const clockTime = (at: number, timeZone?: string): string => wallClock(at, timeZone)[1] ?? "";

/** The moment at which the center's clocks showed this `YYYY-MM-DDTHH:MM[:SS]`. */
export function fromWallClock(text: string, timeZone?: string): number {
  const wanted = Date.parse(`${text}Z`) / 1000;
  if (Number.isNaN(wanted)) return wanted;
  const correct = (at: number) => at + wanted - Date.parse(`${wallClock(at, timeZone).join("T")}Z`) / 1000;
  return correct(correct(wanted)); // twice, for the hours around a change to or from daylight saving
}
