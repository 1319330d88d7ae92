export { CenterMap } from "./CenterMap";
export { COVERAGE_BANDS, type Focus, type LatLon, type MapCall, type MapUnit, type Marks, UNCOVERED } from "./marks";
