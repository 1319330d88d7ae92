/** Markers are drawn on a canvas and handed to the GPU, which keeps 500 moving units cheap. */
import { STATUS_SHAPES, type UnitStatus } from "../ui";

export type Sprite =
  | { kind: "unit"; text: string; status: UnitStatus; stale: boolean }
  | { kind: "call"; text: string; selected: boolean; pending: boolean }
  | { kind: "candidate" | "station"; text: string }
  | { kind: "hydrant"; text: "H" };

export const SPRITE_SCALE = 2;

interface Look {
  fill: string;
  ink: string;
  edge: string;
  size: number;
  /** A pointer under the label: its tip is the place. */
  pin?: boolean;
  shape?: string;
  dashed?: boolean;
  round?: boolean;
}

function lookOf(sprite: Sprite, color: (name: string) => string): Look {
  const panel = color("panel");
  switch (sprite.kind) {
    case "unit": {
      const [tint, shape] = [color(sprite.status), STATUS_SHAPES[sprite.status]];
      return sprite.stale
        ? { fill: panel, ink: color("muted"), edge: color("muted"), size: 11, shape, dashed: true }
        : { fill: tint, ink: panel, edge: panel, size: 11, shape };
    }
    case "call": {
      const [fill, ink] = sprite.pending ? ["#f5bd4f", "#1d1500"] : [color("alarm"), "#fff"];
      return { fill, ink, edge: sprite.selected ? color("text") : panel, size: sprite.selected ? 14 : 11, pin: true };
    }
    case "candidate":
      return { fill: color("accent"), ink: color("on-accent"), edge: panel, size: 13, pin: true };
    case "station":
      return { fill: color("raised"), ink: color("text"), edge: color("muted"), size: 10 };
    case "hydrant":
      return { fill: panel, ink: color("staged"), edge: color("staged"), size: 9, round: true };
  }
}

export function drawSprite(sprite: Sprite, color: (name: string) => string): ImageData {
  const look = lookOf(sprite, color);
  const text = sprite.kind === "unit" && sprite.stale ? `${sprite.text} stale` : sprite.text;
  const font = `700 ${look.size}px Inter, sans-serif`;
  const canvas = document.createElement("canvas");
  const pen = canvas.getContext("2d", { willReadFrequently: true }) as CanvasRenderingContext2D;
  pen.font = font;
  const [lead, height, tip] = [look.shape ? 11 : 0, look.size + 7, look.pin ? 7 : 0];
  const width = look.round ? height : Math.max(height, Math.ceil(pen.measureText(text).width) + lead + 10);
  canvas.width = (width + 2) * SPRITE_SCALE;
  canvas.height = (height + tip + 2) * SPRITE_SCALE;
  pen.scale(SPRITE_SCALE, SPRITE_SCALE);
  pen.translate(1, 1);

  const outline = new Path2D();
  outline.roundRect(0, 0, width, height, look.round ? height : 4);
  if (tip) outline.addPath(new Path2D(`M${width / 2 - 6} ${height - 1}h12l-6 ${tip}z`));
  pen.setLineDash(look.dashed ? [3, 2] : []);
  [pen.strokeStyle, pen.fillStyle, pen.lineWidth] = [look.edge, look.fill, 2];
  pen.stroke(outline);
  pen.fill(outline);

  [pen.font, pen.fillStyle, pen.textAlign, pen.textBaseline] = [font, look.ink, "center", "middle"];
  pen.fillText(text, (width + lead) / 2, height / 2 + 0.5);
  if (look.shape) {
    pen.translate(4, height / 2 - 4.5);
    pen.scale(0.9, 0.9);
    pen.fill(new Path2D(look.shape));
  }
  return pen.getImageData(0, 0, canvas.width, canvas.height);
}
