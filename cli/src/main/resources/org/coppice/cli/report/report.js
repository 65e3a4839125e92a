"use strict";
// Draws each element's data-chart. Tooltips are drawn like the chart, so no name is read as HTML.

const COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#555555"];
const HEAT = ["#440154", "#3b528b", "#21918c", "#5ec962", "#fde725"];
const GRID = { left: 75, right: 30, top: 45, bottom: 50 };

function rounded(value, digits = 6) {
  const number = Number(Number(value).toPrecision(digits));
  const size = Math.abs(number);
  return size !== 0 && (size < 1e-3 || size >= 1e8) ? number.toExponential() : String(number);
}

function axis(name, nameGap, log) {
  return {
    type: log ? "log" : "value", name, nameGap, nameLocation: "middle", scale: true,
    axisLine: { onZero: false }, axisLabel: { formatter: (value) => rounded(value, 8) },
  };
}

function wholeSteps(values) {
  return values.every(Number.isInteger) ? { minInterval: 1 } : {};
}

function outline(name, corners, opacity) {
  return {
    type: "custom", name, data: corners, itemStyle: { opacity }, silent: true, tooltip: { show: false },
    renderItem: (item, api) => (item.dataIndex > 0 ? undefined : {
      type: "polygon",
      shape: { points: corners.map(api.coord) },
      style: { fill: api.visual("color"), opacity },
    }),
  };
}

function lines(chart) {
  const shown = (value, log) => (Number.isFinite(value) && (!log || value > 0) ? value : null);
  return {
    grid: GRID,
    legend: { type: "scroll", top: 8, show: chart.series.length > 1 },
    tooltip: { trigger: "axis", valueFormatter: (value) => (value == null ? "-" : rounded(value, 9)) },
    xAxis: {
      ...axis(chart.xLabel, 30, chart.logX),
      ...(chart.logX ? {} : wholeSteps(chart.series.flatMap((series) => series.x))),
    },
    yAxis: axis(chart.yLabel, 60, chart.logY),
    series: chart.series.map((series) => {
      const data = series.x.map((x, k) => [shown(x, chart.logX), shown(series.y[k], chart.logY)]);
      if (series.style === "band") {
        return outline(series.name, data.filter((point) => !point.includes(null)), 0.18);
      }
      return {
        name: series.name, data,
        type: series.style === "points" ? "scatter" : "line",
        step: series.style === "steps" && "end",
        lineStyle: { type: series.style === "dashed" ? "dashed" : "solid" },
        showSymbol: series.style === "line" && data.filter((point) => point[1] !== null).length <= 40,
        symbolSize: series.style === "points" ? 8 : 5,
      };
    }),
  };
}

function fan(chart) {
  // A rounding error below zero would add a whole tick to the axis.
  const size = chart.points.reduce((most, point) => Math.max(most, -point[1], point[5]), 0);
  chart.points = chart.points.map(([x, ...levels]) =>
    [x, ...levels.map((value) => (Math.abs(value) < 1e-9 * size ? 0 : Number(value.toPrecision(10))))]);
  const curve = (k) => chart.points.map((point) => [point[0], point[k]]);
  const band = (name, low, high, opacity) =>
    ({ ...outline(name, [...curve(low), ...curve(high).reverse()], opacity), color: COLOURS[0] });
  const describe = (items) => {
    const point = chart.points.find((candidate) => candidate[0] === items[0].value[0]);
    const levels = ["5%", "25%", "median", "75%", "95%"];
    return levels.map((level, k) => `${level}: ${rounded(point[k + 1])}`).reverse().join("\n");
  };
  return {
    grid: GRID,
    legend: { top: 8 },
    tooltip: { trigger: "axis", formatter: describe },
    xAxis: {
      ...axis(chart.xLabel, 30), ...wholeSteps(chart.points.map((point) => point[0])),
      min: "dataMin", max: "dataMax",
    },
    yAxis: axis(chart.yLabel, 60),
    series: [
      band("5% to 95%", 1, 5, 0.18),
      band("25% to 75%", 2, 4, 0.35),
      { type: "line", name: "Median", data: curve(3), color: COLOURS[0], showSymbol: chart.points.length < 3 },
    ],
  };
}

function heat(chart) {
  const cells = chart.values
    .flatMap((column, i) => column.map((value, j) => [i, j, value]))
    .filter((cell) => Number.isFinite(cell[2]));
  const extreme = (pick) => cells.reduce((best, cell) => pick(best, cell[2]), cells[0]?.[2] ?? 0);
  const [min, max] = [extreme(Math.min), extreme(Math.max)];
  const ticks = (name, values, nameGap) => ({
    type: "category", name, nameGap, nameLocation: "middle", data: values.map((v) => rounded(v, 4)),
  });
  return {
    grid: { ...GRID, top: 15, right: 95 },
    tooltip: {
      formatter: ({ value: [i, j, value] }) =>
        `(${rounded(chart.x[i])}, ${rounded(chart.y[j])}): ${rounded(value)}`,
    },
    xAxis: ticks(chart.xLabel, chart.x, 30),
    yAxis: ticks(chart.yLabel, chart.y, 55),
    visualMap: {
      min, max: max > min ? max : min + 1, right: 0, top: "middle", inRange: { color: HEAT },
      text: [rounded(max, 5), rounded(min, 5)], formatter: (value) => rounded(value, 5),
    },
    series: [{ type: "heatmap", data: cells, progressive: 0 }],
  };
}

function diagram(chart, element) {
  const symbols = { BOX: "roundRect", CIRCLE: "circle", TRIANGLE: "triangle" };
  const groups = [...new Set(chart.nodes.map((node) => node.group))];
  const span = (key) => {
    const values = chart.nodes.map((node) => node[key]);
    return { show: false, min: Math.min(...values) - 0.5, max: Math.max(...values) + 0.5 };
  };
  const rows = span("y");
  element.style.height = `${50 + 95 * (rows.max - rows.min)}px`;
  return {
    grid: { left: 10, right: 10, top: 35, bottom: 15 },
    legend: { type: "scroll", top: 8, data: groups, selectedMode: false },
    tooltip: { show: false },
    xAxis: span("x"),
    yAxis: { ...rows, inverse: true },
    series: [{
      type: "graph", coordinateSystem: "cartesian2d", symbolSize: 30, edgeSymbol: ["none", "arrow"],
      categories: groups.map((name) => ({ name })),
      lineStyle: { color: "#52606d", width: 1.5, opacity: 1 },
      label: { show: true, position: "bottom", formatter: (item) => chart.nodes[item.dataIndex].label },
      edgeLabel: { show: true, fontSize: 11, formatter: (item) => chart.arrows[item.dataIndex].label },
      data: chart.nodes.map((node, k) => ({
        name: String(k), value: [node.x, node.y], symbol: symbols[node.shape],
        category: groups.indexOf(node.group),
      })),
      links: chart.arrows.map((arrow) => ({ source: arrow.from, target: arrow.to })),
    }],
  };
}

for (const element of document.querySelectorAll(".chart")) {
  const chart = JSON.parse(element.dataset.chart);
  const option = { lines, fan, heat, diagram }[chart.kind](chart, element);
  option.tooltip = { ...option.tooltip, renderMode: "richText", confine: true };
  const drawing = echarts.init(element, null, { renderer: "svg" });
  drawing.setOption({ color: COLOURS, animation: false, ...option });
  new ResizeObserver(() => drawing.resize()).observe(element);
}
