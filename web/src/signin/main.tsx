import { render } from "preact";
import { useState } from "preact/hooks";
import "../ui";
import { post } from "../lib/api";
import { forgetKept } from "../lib/kept";
import icon from "../ui/icon.svg";
import "./signin.css";

/** Only a page of this server: a link from elsewhere must not choose where a sign-in leads. */
function destination(): string {
  const next = new URLSearchParams(location.search).get("next") ?? "";
  return /^\/[a-z]/.test(next) ? next : "/";
}

function SignIn() {
  const [byToken, setByToken] = useState(false);
  const [error, setError] = useState("");
  const [busy, setBusy] = useState(false);

  async function submit(event: SubmitEvent) {
    event.preventDefault();
    const fields = Object.fromEntries(new FormData(event.target as HTMLFormElement));
    setBusy(true);
    setError("");
    try {
      await post("/api/session", fields);
      location.replace(destination());
    } catch (thrown) {
      setError((thrown as Error).message);
      setBusy(false);
    }
  }

  return (
    <form class="signin" onSubmit={submit}>
      <h1>
        <img src={icon} width="36" height="36" alt="" /> Toneout
      </h1>
      {byToken ? (
        <label class="field" key="token">
          <span>Token</span>
          <input name="token" type="password" required autocomplete="off" />
        </label>
      ) : (
        <>
          <label class="field">
            <span>Name</span>
            <input name="name" required autofocus maxLength={64} autocomplete="username" autocapitalize="none" />
          </label>
          <label class="field">
            <span>Password</span>
            <input name="password" type="password" required autocomplete="current-password" />
          </label>
        </>
      )}
      {error && (
        <p class="danger" role="alert">
          {error}
        </p>
      )}
      <button type="submit" class="primary" disabled={busy}>
        Sign in
      </button>
      <button type="button" class="quiet small" onClick={() => setByToken(!byToken)}>
        {byToken ? "Use a name and password" : "Use a token"}
      </button>
    </form>
  );
}

forgetKept();
render(<SignIn />, document.getElementById("app") as HTMLElement);
