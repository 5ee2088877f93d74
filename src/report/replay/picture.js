'use strict';
// Draws the nodes and their groups. All is drawn in pixels, so that text stays readable at any
// zoom, and only ever through textContent, so that users' text stays text.
/* global byId, data, nodes, standing, NODE_HEIGHT, widthOf */
/* exported draw, camera, Crowding, drawOverlay, nodeAt, colourOfSide */

const MOST_NAMED = 160;
const MOST_LINKS = 400;
const MOST_LINKS_IN_PLAY = 60;
const SIDE_COLOURS = ['#b03a8c', '#009E73', '#0072B2', '#a37400'];

function draw(parent, tag, attributes, text)
{
    const element = document.createElementNS(parent.namespaceURI, tag);
    Object.entries(attributes).forEach(([name, value]) => element.setAttribute(name, value));
    element.textContent = text === undefined ? '' : text;
    return parent.appendChild(element);
}

const longestId = nodes.reduce((most, node) => Math.max(most, widthOf(node.id)), 0);
const allLinks = data.links.flatMap((others, node) => others.map(other => [node, other]));
const sides = [...new Set(nodes.flatMap(node => node.changes.map(change => change[2])))]
    .filter(side => side !== undefined).sort();
const colourOfSide = side => SIDE_COLOURS[sides.indexOf(side) % SIDE_COLOURS.length];

// `x` and `y` say how far the picture's centre has been moved, in pixels.
const camera = {
    zoom: 1, x: 0, y: 0,
    aim(layout) {
        const {clientWidth: width, clientHeight: height} = byId('picture');
        const margin = layout.isRing ? Math.min(longestId + 14, Math.min(width, height) / 4) : 22;
        const fit = Math.min((width - 2 * margin) / layout.width,
            (height - 2 * margin) / layout.height, layout.isRing ? Infinity : 2);
        Object.assign(this, {layout, width, height, scale: Math.max(fit, 1e-3) * this.zoom});
    },
    project({x, y}) {
        return {
            x: this.width / 2 + this.x + (x - this.layout.width / 2) * this.scale,
            y: this.height / 2 + this.y + (y - this.layout.height / 2) * this.scale,
        };
    },
    sees({x, y}) {
        return x > -40 && y > -40 && x < this.width + 40 && y < this.height + 40;
    },
    zoomAt(factor, x = this.width / 2, y = this.height / 2) {
        const change = Math.max(0.5, Math.min(this.zoom * factor, 500)) / this.zoom;
        this.x = (this.x - x + this.width / 2) * change + x - this.width / 2;
        this.y = (this.y - y + this.height / 2) * change + y - this.height / 2;
        this.zoom *= change;
    },
};

// The rectangles that already hold text, by their centres.
class Crowding {
    constructor(taken = []) {
        this.taken = [...taken];
    }
    take(x, y, width, height) {
        const isFree = this.taken.every(other => Math.abs(other.x - x) * 2 >= other.width + width ||
            Math.abs(other.y - y) * 2 >= other.height + height);
        return isFree && this.taken.push({x, y, width, height}) > 0;
    }
}

function drawBackdrop(layout)
{
    const parent = byId('backdrop');
    if (layout.isRing) {
        const {x, y} = camera.project({x: layout.width / 2, y: layout.height / 2});
        draw(parent, 'circle', {class: 'ring', cx: x, cy: y, r: layout.width / 2 * camera.scale});
    }
    for (const box of layout.boxes) {
        const {x, y} = camera.project(box);
        const [width, height] = [box.width * camera.scale, box.height * camera.scale];
        if (height < 7 || x > camera.width || y > camera.height || x < -width || y < -height) {
            continue;
        }
        if (box.children) {
            const kind = box.stage % 2 === 0 ? 'group odd' : 'group';
            draw(parent, 'rect', {class: kind, x, y, width, height, rx: Math.min(6, height / 5)});
        } else {
            draw(parent, 'text', {
                class: 'fold', x: x + width / 2, y: y + height / 2, dy: '.35em',
                'text-anchor': 'middle', 'font-size': Math.min(14, 13 * camera.scale),
            }, box.label);
        }
    }
}

// Those of the chosen node. Else the widest choice that leaves the picture readable.
function chooseLinks({view, chosen, busy})
{
    if (chosen !== null || allLinks.length <= MOST_LINKS) {
        return allLinks.filter(([node]) => chosen === null || node === chosen);
    }
    const inPlay = view.operation ? view.nodes : busy;
    const between = allLinks.filter(([node, other]) => busy.has(node) && inPlay.has(other));
    const own = between.filter(([node]) => view.operation && node === view.operation.node);
    return [between, own, []].find(links => links.length <= MOST_LINKS_IN_PLAY);
}

function drawLinks(spots, moment)
{
    const d = chooseLinks(moment).filter(ends => ends.every(end => spots.has(end)))
        .map(ends => 'M' + ends.map(end => `${spots.get(end).x} ${spots.get(end).y}`).join('L'));
    draw(byId('backdrop'), 'path', {class: 'links', d: d.join('')});
}

// Gives ids to the nodes that there is room for, the most important first: in a box each or, on a
// crowded ring, pointing outward. The ids of a crowd would hide it, and wait for a zoom.
function nameNodes(layout, spots, {chosen, busy, view})
{
    const inSight = some =>
        [...some].filter(node => spots.has(node) && camera.sees(spots.get(node)));
    const ifFew = (some, most) => (some.length <= most ? some : []);
    const hasRoom = !layout.isRing && camera.scale > 0.7;
    const subject = view.operation ? [view.operation.node, view.operation.answer] : [];
    const wanted = [...new Set([
        ...inSight([chosen, ...subject]), ...ifFew(inSight(busy), MOST_NAMED / 4),
        ...ifFew(inSight(layout.large), hasRoom ? Infinity : MOST_NAMED),
        ...ifFew(inSight(camera.zoom > 1 ? spots.keys() : []), MOST_NAMED),
    ])];
    const size = layout.isRing ? 1 : Math.max(0.85, Math.min(camera.scale, 1.6));
    const attempt = isOutward => {
        const crowding = new Crowding();
        const named = wanted.filter(node => {
            const spot = spots.get(node);
            const [width, height] =
                isOutward ? [11, 11] : [widthOf(nodes[node].id) * size, NODE_HEIGHT * size];
            return crowding.take(spot.x, spot.y, width, height);
        });
        return {named, crowding, isOutward, size};
    };
    const boxed = attempt(false);
    return layout.isRing && boxed.named.length < wanted.length ? attempt(true) : boxed;
}

function drawNode(index, spot, look, {isOutward, size})
{
    const {id, host} = nodes[index];
    const group = draw(byId('nodes'), 'g', {
        class: `node ${look.classes}`, style: look.style, 'data-id': id,
        transform: `translate(${spot.x} ${spot.y}) scale(${size})`,
    });
    draw(group, 'title', {}, `${id} on ${host}`);
    const [width, height] = isOutward ? [10, 10] : [widthOf(id), NODE_HEIGHT];
    const outline = (kind, more) => draw(group, 'rect', {
        class: kind, x: -width / 2 - more, y: -height / 2 - more, width: width + 2 * more,
        height: height + 2 * more, rx: look.isCut ? 0 : height / 2 + more,
    });
    outline('body', 0);
    if (look.isChosen) {
        outline('halo', 4);
    }
    const degrees = spot.angle * 180 / Math.PI - 90;
    const isRight = degrees < 90;
    draw(group, 'text', !isOutward ? {dy: '.35em', 'text-anchor': 'middle'} : {
        x: isRight ? 10 : -10, dy: '.35em', 'text-anchor': isRight ? 'start' : 'end',
        transform: `rotate(${isRight ? degrees : degrees + 180})`,
    }, id);
    Object.assign(spot, {width: width * size, height: height * size});
}

function lookOf(index, {time, busy, chosen, answer})
{
    const {status, side} = standing(nodes[index], time);
    const marks = {cut: side !== null, busy: busy.has(index), answer: index === answer};
    return {
        classes: [status, ...Object.keys(marks).filter(mark => marks[mark])].join(' '),
        style: marks.cut ? `--side: ${colourOfSide(side)}` : '', isCut: marks.cut, side,
        isChosen: index === chosen, radius: marks.busy || status === 'crashed' ? 3.5 : 2,
    };
}

// Nodes without room for an id are dots, and one path holds all that look alike.
function drawDots(indexes, spots, moment)
{
    const paths = new Map();
    for (const index of indexes) {
        const {classes, style, isCut, side, radius: r} = lookOf(index, moment);
        let {x, y} = spots.get(index);
        // On a full ring one side's dots would cover the others, so each side has its own track.
        if (isCut && camera.layout.isRing) {
            const inward = 7 * (1 + sides.indexOf(side) % SIDE_COLOURS.length);
            const {angle} = spots.get(index);
            [x, y] = [x - inward * Math.sin(angle), y + inward * Math.cos(angle)];
        }
        const path = paths.get(classes + style) || {class: `dots body ${classes}`, style, d: ''};
        path.d += isCut ? `M${x - r} ${y - r}h${2 * r}v${2 * r}h${-2 * r}z` :
            `M${x - r} ${y}a${r} ${r} 0 1 0 0 -.01`;
        paths.set(classes + style, path);
    }
    [...paths.values()].sort((a, b) => a.class.length - b.class.length)
        .forEach(path => draw(byId('nodes'), 'path', path));
}

// Returns each node's place in pixels, and the room that their ids take.
function drawOverlay(layout, moment)
{
    byId('backdrop').replaceChildren();
    byId('nodes').replaceChildren();
    camera.aim(layout);
    const spots = new Map();
    layout.seats.forEach((seat, node) =>
        spots.set(node, {...camera.project(seat), angle: seat.angle, width: 6, height: 6}));
    drawBackdrop(layout);
    drawLinks(spots, moment);
    const naming = nameNodes(layout, spots, moment);
    const named = new Set(naming.named);
    drawDots([...spots.keys()].filter(node => !named.has(node) && camera.sees(spots.get(node))),
        spots, moment);
    named.forEach(node => drawNode(node, spots.get(node), lookOf(node, moment), naming));
    const outward = (naming.isOutward ? naming.named : []).map(node => {
        const {x, y, angle} = spots.get(node);
        const [across, down] =
            [Math.sin(angle), -Math.cos(angle)].map(share => share * widthOf(nodes[node].id));
        return {
            x: x + across / 2, y: y + down / 2, width: Math.abs(across) + 8,
            height: Math.abs(down) + 8,
        };
    });
    return {spots, taken: [...naming.crowding.taken, ...outward]};
}

function nodeAt(spots, x, y)
{
    let [nearest, least] = [null, 10];
    spots.forEach((spot, node) => {
        const distance = Math.hypot(Math.max(0, Math.abs(spot.x - x) - spot.width / 2),
            Math.max(0, Math.abs(spot.y - y) - spot.height / 2));
        [nearest, least] = distance < least ? [node, distance] : [nearest, least];
    });
    return nearest;
}
