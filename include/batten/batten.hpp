// The whole public interface.
#pragma once

#include <batten/document.hpp>
#include <batten/error.hpp>
#include <batten/fit.hpp>
#include <batten/fit_patch.hpp>
#include <batten/geographic.hpp>
#include <batten/interpolate.hpp>
#include <batten/methods.hpp>
#include <batten/page.hpp>
#include <batten/patch.hpp>
#include <batten/points.hpp>
#include <batten/read.hpp>
#include <batten/result.hpp>
#include <batten/rewrite.hpp>
#include <batten/segment_path.hpp>
#include <batten/spline.hpp>
#include <batten/strands.hpp>
#include <batten/surface.hpp>
#include <batten/tradeoff.hpp>
#include <batten/units.hpp>
