package tour

// threeOpt makes the first sequential move of two or three edges that gains, and starts by
// parting t2 from the site before it. The names are those of Lin and Kernighan (1973): the edges
// t1-t2, t3-t4 and t5-t6 give way to t2-t3, t4-t5 and t6-t1, and the gain so far stays above 0.
func (c *cycle) threeOpt(t2 int32, forward bool) bool {
	t1 := c.next(t2, !forward)
	leg := c.dist(t1, t2)
	for _, near := range c.neighbours(t2) {
		t3, gain := near.site, leg-near.time
		if gain <= c.tiny {
			break
		}
		if t3 == c.next(t2, forward) {
			continue
		}
		if c.reverseTwice(t1, t2, t3, gain, forward) || c.rejoin(t1, t2, t3, gain, forward) {
			return true
		}
	}
	return false
}

// reverseTwice goes on with the t4 before t3. That closes the cycle by one reversal, and a second may follow.
func (c *cycle) reverseTwice(t1, t2, t3 int32, gain float64, forward bool) bool {
	t4 := c.next(t3, !forward)
	gain += c.dist(t3, t4)
	if gain-c.dist(t4, t1) > c.tiny {
		c.exchange(t1, t2, t4, t3)
		return true
	}
	for _, near := range c.neighbours(t4) {
		t5 := near.site
		if near.time >= gain {
			break
		}
		if t5 == t1 || t5 == t3 {
			continue
		}
		t6 := c.next(t5, c.between(t2, t5, t4, forward) == forward) // before t5, after the first reversal
		if t6 != t4 && gain-near.time+c.dist(t5, t6)-c.dist(t6, t1) > c.tiny {
			c.exchange(t1, t2, t4, t3)
			c.exchange(t1, t4, t6, t5)
			return true
		}
	}
	return false
}

// rejoin goes on with the t4 after t3. That cuts off a loop from t2 to t3, which t5 must open again.
func (c *cycle) rejoin(t1, t2, t3 int32, gain float64, forward bool) bool {
	t4 := c.next(t3, forward)
	if t4 == t1 {
		return false
	}
	gain += c.dist(t3, t4)
	for _, near := range c.neighbours(t4) {
		t5 := near.site
		if near.time >= gain {
			break
		}
		if t5 == t3 || !c.between(t2, t5, t3, forward) {
			continue
		}
		gains := func(t6 int32) bool { return gain-near.time+c.dist(t5, t6)-c.dist(t6, t1) > c.tiny }
		if t6 := c.next(t5, forward); gains(t6) { // the two parts of the loop change places
			c.exchange(t1, t2, t3, t4)
			c.exchange(t1, t3, t6, t5)
			c.exchange(t3, t5, t2, t4)
			return true
		}
		if t6 := c.next(t5, !forward); t5 != t2 && gains(t6) { // each is reversed
			c.exchange(t1, t2, t6, t5)
			c.exchange(t2, t5, t3, t4)
			return true
		}
	}
	return false
}

// between reports whether v lies on the way from first to last, both included.
func (c *cycle) between(first, v, last int32, forward bool) bool {
	i, j, k := c.at[first], c.at[v], c.at[last]
	if !forward {
		i, k = k, i
	}
	if i <= k {
		return i <= j && j <= k
	}
	return i <= j || j <= k
}
