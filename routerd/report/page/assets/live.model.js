// The lab as it last stood, and what the user has chosen to see of it.

const state = {
  frame: null, // the lab's latest glance
  view: "actual", // or the number of a router
  tab: "calls",
  call: null,
  attempt: null,
  link: null, // the number of the link that was clicked last, unless a router was since
  caller: null, // the number of a router whose call waits for its destination to be clicked
};

const witness = () => (typeof state.view === "number" ? state.view : null);
const timeShown = () => state.frame?.clock.t ?? null;
const deadRouters = () => state.frame?.dead ?? [];
const beliefs = () => (state.frame?.beliefs?.router === state.view ? state.frame.beliefs : null);

/** As in the report's model. Here a belief is wrong if it is off at all, and has its `age`. */
function readings() {
  const { frame } = state;
  if (!frame) return links.map((link) => ({ link, isUnknown: true }));
  const [failed, database] = [new Set(frame.failed), beliefs()];
  return links.map((link) => {
    const booked = frame.reserved[link.number];
    const reserved = failed.has(link.number) ? null : (booked ?? 0);
    const isUnnoticed = failed.has(link.number) !== (booked === null);
    if (!database) return { link, reserved, shown: reserved, isUnnoticed };
    const available = database.available[link.number];
    const isOwn = link.source === witness();
    const believed = available === null ? null : isOwn ? (booked ?? 0) : link.limit - available;
    const age = database.ages[link.number] ?? undefined;
    const isWrong = believed !== reserved;
    return { link, reserved, believed, shown: believed, isUnnoticed, isWrong, age };
  });
}

function describeLink({ link, reserved, believed, age, isUnnoticed }) {
  const free = (rate) => (rate === null ? "down" : `${bandwidth(link.limit - rate)} free`);
  const since = age === undefined ? "" : `, heard ${duration(rounded(age, 3))} ago`;
  return [
    `${link.name}, ${bandwidth(link.limit)} reservable`,
    reserved !== undefined && `Actual: ${free(reserved)}`,
    isUnnoticed && `${data.routers[link.source]} has not noticed the change yet`,
    believed !== undefined && `Believed by ${data.routers[witness()]}: ${free(believed)}${since}`,
    "Click to pull or mend it",
  ];
}
