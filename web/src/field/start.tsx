/** What the MDC and the station screen share: finding out whose screen this is, and staying awake. */
import { type ComponentType, render } from "preact";
import { post, takeSeat } from "../lib/api";
import { useLive } from "../lib/hooks";
import { connect, type Keepsake } from "../lib/live";
import type { Center } from "../lib/types";
import "../ui";
import "./field.css";

type FieldRole = "unit" | "station";
type Screen = ComponentType<{ id: string; center: Center }>;

function ChooseSeat({ role, center }: { role: FieldRole; center: Center }) {
  if (!center.mark) {
    return (
      <main class="waiting">
        <h1>This screen needs a {role}’s sign-in</h1>
        <a class="button primary" href={`/signin?next=${location.pathname}`}>
          Sign in as a {role}
        </a>
        <a href="/console">Back to the console</a>
      </main>
    );
  }
  return (
    <main class="waiting">
      <h1>Which {role}?</h1>
      <div class="seats">
        {(role === "unit" ? center.units.filter((unit) => unit.mdc) : center.stations).map(({ id, name }) => (
          <a key={id} class="button" href={`?${role}=${encodeURIComponent(id)}`}>
            {name}
          </a>
        ))}
      </div>
    </main>
  );
}

function Page({ role, screen: Screen }: { role: FieldRole; screen: Screen }) {
  const [caller, center, link] = [useLive((s) => s.caller), useLive((s) => s.center), useLive((s) => s.link)];
  const refusal = useLive((s) => s.refusal);
  if (!caller || !center) {
    return (
      <main class="waiting">
        <h1>{link === "lost" ? "Cannot reach dispatch. Trying again…" : "Connecting…"}</h1>
        {refusal && <p class="danger">{refusal}</p>}
      </main>
    );
  }
  return caller.role === role ? (
    <Screen id={caller[role]} center={center} />
  ) : (
    <ChooseSeat role={role} center={center} />
  );
}

function stayAwake(): void {
  const ask = () => navigator.wakeLock?.request("screen").catch(() => {});
  document.addEventListener("visibilitychange", ask);
  ask();
}

/** In a practice center, `?unit=E5` or `?station=5` borrows that seat. */
export async function start(role: FieldRole, screen: Screen, kept?: Keepsake): Promise<void> {
  const id = new URLSearchParams(location.search).get(role);
  if (id) {
    const lent = post<{ token: string }>("/api/session/seat", { role, id }, AbortSignal.timeout(3000));
    await lent.then(({ token }) => takeSeat(token)).catch(() => {});
  }
  connect(!id || id === kept?.state.caller?.unit ? kept : undefined);
  render(<Page role={role} screen={screen} />, document.getElementById("app") as HTMLElement);
  stayAwake();
}
