package child

import (
	"encoding/json"
	"errors"
)

// errStopped is what an empty answer means. A learner gives one to drop the runs that are under way.
var errStopped = errors.New("the parent has stopped the runs")

// NewEpisodeGroup gives a group for the episodes of a learner. Its preparations need no answer, so
// that a lane which draws a new instance stays in step with the others.
func (s *Session) NewEpisodeGroup(ownInstances bool) *Group {
	g := s.NewGroup(ownInstances)
	g.episodes = true
	return g
}

// Stopped reports whether the parent has dropped the group's runs.
func (g *Group) Stopped() bool { return errors.Is(g.err, errStopped) }

// playsEpisodes reports whether the session has joined such a group.
func (s *Session) playsEpisodes() bool { return s.lane != nil && s.lane.group.episodes }

// AskInto sends a message, and decodes the answer.
func (l *Lane) AskInto(message map[string]any, answer any) error {
	message["id"] = 0
	line, err := l.Ask(message)
	if err != nil {
		return err
	}
	return json.Unmarshal(line, answer)
}
