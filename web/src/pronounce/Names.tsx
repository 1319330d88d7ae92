import { Pencil, Trash2, Volume2 } from "lucide-preact";

interface Props {
  headings: string[];
  /** Each begins with the name. */
  rows: string[][];
  onHear: (word: string) => void;
  onEdit: (word: string) => void;
  onRemove?: ((word: string) => void) | undefined;
}

export function Names({ headings, rows, onHear, onEdit, onRemove }: Props) {
  const actions = [
    { label: "Hear", Icon: Volume2, act: onHear },
    { label: "Correct", Icon: Pencil, act: onEdit },
    ...(onRemove ? [{ label: "Remove", Icon: Trash2, act: onRemove }] : []),
  ];
  return (
    <table>
      <thead>
        <tr>
          {headings.map((heading) => (
            <th key={heading}>{heading}</th>
          ))}
          <th aria-label="Actions" />
        </tr>
      </thead>
      <tbody>
        {rows.map(([word = "", ...others]) => (
          <tr key={word}>
            <th scope="row">{word}</th>
            {others.map((cell) => (
              <td key={cell}>{cell}</td>
            ))}
            <td class="actions">
              {actions.map(({ label, Icon, act }) => (
                <button
                  key={label}
                  type="button"
                  class="quiet small"
                  aria-label={`${label} ${word}`}
                  onClick={() => act(word)}
                >
                  <Icon /> {label}
                </button>
              ))}
            </td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}
