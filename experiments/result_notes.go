package experiments

import (
	"slices"
	"strings"

	"github.com/hindsight/hindsight/internal/output/text"
)

// Notes gives the Facts in few lines, with the warnings last. Facts that differ only in their
// point, policy or numbers share a line, which says where they hold and the range of each number.
func (r *Result) Notes() []string {
	var notes, warnings []string
	for _, group := range r.groupFacts() {
		line := r.scope(group) + ": " + text.Merge(group.sentences, len(group.policies) == 1)
		if group.warns {
			warnings = append(warnings, warning+line)
		} else {
			notes = append(notes, line)
		}
	}
	return append(notes, warnings...)
}

// A factGroup holds the facts that share a line.
type factGroup struct {
	warns     bool
	sentences []string         // without the warning and the label
	policies  []string         // the labels, or "" alone for facts about whole points
	points    map[string][]int // for each of policies
}

// groupFacts gives the groups in order of their first facts.
func (r *Result) groupFacts() []*factGroup {
	type key struct {
		warns, ofPolicy bool
		pattern         string
		repeat          int // two like facts of one point and policy are about different things
	}
	labels := map[int][]string{}
	for _, row := range r.Rows {
		labels[row.Point] = append(labels[row.Point], row.Policy)
	}
	var groups []*factGroup
	byKey := map[key]*factGroup{}
	for point, facts := range r.Facts {
		for i, fact := range facts {
			if slices.Contains(facts[:i], fact) {
				continue
			}
			sentence, warns := strings.CutPrefix(fact, warning)
			policy, sentence := cutLabel(sentence, labels[point])
			k := key{warns: warns, ofPolicy: policy != "", pattern: text.Pattern(sentence)}
			for byKey[k] != nil && slices.Contains(byKey[k].points[policy], point) {
				k.repeat++
			}
			if byKey[k] == nil {
				byKey[k] = &factGroup{warns: warns, points: map[string][]int{}}
				groups = append(groups, byKey[k])
			}
			byKey[k].add(point, policy, sentence)
		}
	}
	return groups
}

// cutLabel splits a fact such as "greedy: it is slow". The policy is "" if the fact starts with no label.
func cutLabel(fact string, labels []string) (policy, sentence string) {
	for _, label := range labels {
		if rest, found := strings.CutPrefix(fact, label+": "); found {
			return label, rest
		}
	}
	return "", fact
}

func (g *factGroup) add(point int, policy, sentence string) {
	if g.points[policy] == nil {
		g.policies = append(g.policies, policy)
	}
	g.points[policy] = append(g.points[policy], point)
	g.sentences = append(g.sentences, sentence)
}

// scope says where a group's facts hold, such as "points 0 to 4" or "greedy, ranking at point 2; balance at point 3".
func (r *Result) scope(g *factGroup) string {
	allSame := len(slices.Compact(slices.Clone(g.sentences))) == 1
	everywhere := allSame && len(g.sentences) == len(g.policies)*len(r.Facts)
	if points := g.points[""]; points != nil {
		if everywhere {
			return r.Problem
		}
		return pointList(points)
	}
	var places []string
	policiesAt := map[string][]string{}
	for _, policy := range g.policies {
		place := ""
		if len(r.Facts) > 1 && !everywhere {
			place = " at " + pointList(g.points[policy])
		}
		if policiesAt[place] == nil {
			places = append(places, place)
		}
		policiesAt[place] = append(policiesAt[place], policy)
	}
	for i, place := range places {
		places[i] = strings.Join(policiesAt[place], ", ") + place
	}
	return strings.Join(places, "; ")
}

func pointList(points []int) string {
	if len(points) == 1 {
		return "point " + text.Spans(points)
	}
	return "points " + text.Spans(points)
}
