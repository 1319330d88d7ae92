import { X } from "lucide-preact";
import type { ComponentChildren } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";

interface PanelProps {
  title: string;
  /** Shown in the header, after the title. */
  tools?: ComponentChildren;
  class?: string;
  children: ComponentChildren;
}

/** A titled region whose body scrolls. */
export function Panel({ title, tools, class: name = "", children }: PanelProps) {
  return (
    <section class={`panel ${name}`} aria-label={title}>
      <header>
        <h2>{title}</h2>
        {tools}
      </header>
      <div class="body">{children}</div>
    </section>
  );
}

/** A bar across the page, for what must not be missed. */
export function Banner({ tone, children }: { tone: "alarm" | "warn" | "info"; children: ComponentChildren }) {
  return (
    <div class="banner" data-tone={tone} role={tone === "info" ? "status" : "alert"}>
      {children}
    </div>
  );
}

export function Empty({ children }: { children: ComponentChildren }) {
  return <p class="empty">{children}</p>;
}

interface DialogProps {
  title: string;
  onClose: () => void;
  class?: string;
  children: ComponentChildren;
}

/** Modal for as long as it is rendered. Escape closes it, and focus goes back where it was. */
export function Dialog({ title, onClose, class: name, children }: DialogProps) {
  const element = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => {
    const dialog = element.current;
    dialog?.showModal();
    // On a touch screen, a field's keyboard would cover the buttons that come before it.
    const first = `input:not([type=date]), select, textarea${matchMedia("(hover: none)").matches ? ", button" : ""}`;
    dialog?.querySelector<HTMLElement>(`.body :is(${first})`)?.focus();
    return () => dialog?.close();
  }, []);
  return (
    <dialog ref={element} class={name} aria-label={title} onCancel={onClose}>
      <header>
        <h2>{title}</h2>
        <button type="button" class="quiet" aria-label="Close" onClick={onClose}>
          <X />
        </button>
      </header>
      <div class="body">{children}</div>
    </dialog>
  );
}

interface TabsProps<T> {
  tabs: readonly T[];
  current: T;
  onChange: (tab: T) => void;
}

export function Tabs<T extends string>({ tabs, current, onChange }: TabsProps<T>) {
  return (
    <div class="tabs" role="tablist">
      {tabs.map((tab) => (
        <button key={tab} type="button" role="tab" aria-selected={tab === current} onClick={() => onChange(tab)}>
          {tab}
        </button>
      ))}
    </div>
  );
}
